using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>A chain just after one of the sweeps that follow its warm-up.</summary>
/// <param name="ChainNumber">Which chain, from 0.</param>
/// <param name="Chain">The chain, which moves on once the observer returns.</param>
/// <param name="Labels">The label of each of its states.</param>
/// <param name="IsKept">Whether this is one of the few evenly spaced sweeps that are kept as samples.</param>
internal sealed record FinishedSweep(int ChainNumber, Chain Chain, int[] Labels, bool IsKept);

/// <summary>Runs all chains in parallel, and shows an observer each sweep after the warm-up.</summary>
internal sealed class ChainRunner
{
    /// <summary>One in so many of a chain's sweeps is warm-up.</summary>
    private const int SweepsPerWarmUpSweep = 3;

    // The reference for labels comes from the last quarter of the warm-up, within these limits.
    private const int MinReferenceSweeps = 4;
    private const int MaxReferenceSweeps = 60;

    private readonly HiddenProblem problem;
    private readonly Action<FinishedSweep> observe;
    private readonly CancellationToken cancellation;
    private readonly int warmUpSweeps;
    private readonly int observedSweeps;
    private readonly int keepEvery;

    /// <summary>The end of the first chain's warm-up labels the states for all. If it has not settled by then, R-hat shows it.</summary>
    private readonly Lazy<WarmChain> firstChain;

    private long sweepsDone;

    private ChainRunner(HiddenProblem problem, int samples, Action<FinishedSweep> observe, CancellationToken cancellation)
    {
        this.problem = problem;
        this.observe = observe;
        this.cancellation = cancellation;
        warmUpSweeps = Options.Sweeps / SweepsPerWarmUpSweep;
        observedSweeps = Options.Sweeps - warmUpSweeps;
        keepEvery = Math.Max(1, observedSweeps * Options.Chains / samples);
        firstChain = new Lazy<WarmChain>(() => WarmUp(0));
    }

    private HiddenOptions Options => problem.Options;

    /// <param name="problem">What to sample.</param>
    /// <param name="samples">About how many sweeps to keep, over all chains.</param>
    /// <param name="observe">It is called from several threads at once, but in order for any one chain.</param>
    /// <param name="cancellation">Stops the chains.</param>
    public static void Run(HiddenProblem problem, int samples, Action<FinishedSweep> observe, CancellationToken cancellation)
    {
        var runner = new ChainRunner(problem, samples, observe, cancellation);
        Workers.Run(problem.Options.Chains, problem.Options.Threads, () => runner.RunChain, cancellation);
    }

    private void RunChain(int number)
    {
        Chain chain = number == 0 ? firstChain.Value.Chain : WarmUp(number).Chain;

        // Counting down makes the last sweep one that is kept.
        for (int sweepsLeft = observedSweeps - 1; sweepsLeft >= 0; sweepsLeft--)
        {
            Sweep(chain);
            int[] labels = chain.Labels(firstChain.Value.Reference);
            observe(new FinishedSweep(number, chain, labels, IsKept: sweepsLeft % keepEvery == 0));
        }
    }

    private WarmChain WarmUp(int number)
    {
        var random = new SeededRandom(SplitMix.Fork((ulong)Options.Seed, number));
        Chain chain = problem.StartChain(random, cancellation);
        int referenceSweeps = Math.Clamp(warmUpSweeps / 4, MinReferenceSweeps, MaxReferenceSweeps);
        var lastParameters = new List<double[][]>();
        for (int sweepsLeft = warmUpSweeps; sweepsLeft > 0; sweepsLeft--)
        {
            Sweep(chain);
            if (sweepsLeft <= referenceSweeps && problem.IsExchangeable && chain is StateChain stateChain)
            {
                lastParameters.Add(stateChain.Parameters);
            }
        }

        return new WarmChain(chain, lastParameters.Count > 0 ? new LabelReference(lastParameters, problem.Emission) : null);
    }

    private void Sweep(Chain chain)
    {
        cancellation.ThrowIfCancellationRequested();
        chain.Sweep();
        Options.Progress?.Report(Interlocked.Increment(ref sweepsDone) / ((double)Options.Sweeps * Options.Chains));
    }

    /// <summary>A chain after its warm-up. It has a reference for labels only if its states need them.</summary>
    private sealed record WarmChain(Chain Chain, LabelReference? Reference);
}
