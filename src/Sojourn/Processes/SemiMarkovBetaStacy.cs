using System.Collections.Concurrent;
using Sojourn.Diagnostics;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Processes;

/// <summary>
/// The semi-Markov beta-Stacy process SMBS(m, c, F₀) of Arfè, Peluso and Muliere, on finitely or countably many states. Immutable.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class SemiMarkovBetaStacy<TState>
    where TState : notnull
{
    private readonly Func<TState, (DirichletProcess<TState> Next, BetaStacyProcess Holding)?> prior;

    /// <summary>The states that have been used so far, with null for an absorbing one. The others still have their prior.</summary>
    private readonly ConcurrentDictionary<TState, StateProcesses?> usedStates = [];

    /// <summary>The prior of Definition 3.3.</summary>
    /// <param name="prior">
    /// Gives a state's processes for its exit and its length of stay, or null for an absorbing state. It is called when a state is
    /// first used.
    /// </param>
    public SemiMarkovBetaStacy(Func<TState, (DirichletProcess<TState> Next, BetaStacyProcess Holding)?> prior) => this.prior = prior;

    /// <summary>A process whose known states may already hold data, and so must count in the marginal likelihood at once.</summary>
    internal SemiMarkovBetaStacy(Func<TState, (DirichletProcess<TState> Next, BetaStacyProcess Holding)?> prior, IEnumerable<TState> known)
        : this(prior)
    {
        foreach (TState state in known)
        {
            ProcessesOf(state);
        }
    }

    /// <summary>The log probability, under the original prior, of all the paths with which it has been updated.</summary>
    public double LogMarginalLikelihood
    {
        get
        {
            // The terms are sorted so that the round-off of their sum does not depend on the dictionary's order.
            IEnumerable<double> byState = usedStates.Values.Select(processes => processes?.LogMarginalLikelihood ?? 0);
            return byState.Order().Sum();
        }
    }

    /// <summary>The Dirichlet process of a state's exit, with m or m*; null for an absorbing state.</summary>
    public DirichletProcess<TState>? Next(TState state) => ProcessesOf(state)?.Next;

    /// <summary>The beta-Stacy process of a state's length of stay, with c and F₀ or c* and F*; null for an absorbing state.</summary>
    public BetaStacyProcess? Holding(TState state) => ProcessesOf(state)?.Holding;

    /// <summary>
    /// The one-step predictive kernel (Theorem 5.1): the probability that a path is in <paramref name="next"/> one step on,
    /// given that it entered <paramref name="state"/> <paramref name="elapsedSteps"/> steps ago.
    /// </summary>
    public double Kernel(TState state, int elapsedSteps, TState next)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(elapsedSteps);
        bool remains = state.Equals(next);
        StateProcesses? processes = ProcessesOf(state);
        if (processes is null)
        {
            return remains ? 1 : 0;
        }

        int step = elapsedSteps + 1;
        HoldingLaw holding = processes.Holding.Centre;
        return remains ? Math.Exp(holding.LogSurvive(step)) : holding.Hazard(step) * processes.Next.Mean(next);
    }

    /// <summary>
    /// The posterior given the states of one history at steps 0, 1, 2, … (Theorem 4.1). Update again for each further history.
    /// </summary>
    /// <exception cref="SojournException">The path makes a transition that the prior forbids.</exception>
    public SemiMarkovBetaStacy<TState> Update(params IEnumerable<TState> path)
    {
        var observed = RenewalPath.FromSteps(path);
        var posterior = new SemiMarkovBetaStacy<TState>(prior);
        foreach ((TState state, StateProcesses? processes) in usedStates)
        {
            posterior.usedStates[state] = processes;
        }

        int lastStay = observed.States.Count - 1;
        IEnumerable<int> allStays = Enumerable.Range(0, observed.States.Count);
        foreach (IGrouping<TState, int> stays in allStays.GroupBy(stay => observed.States[stay]))
        {
            TState state = stays.Key;
            int[] endedStays = [.. stays.Where(stay => stay < lastStay)];
            if (ProcessesOf(state) is StateProcesses before)
            {
                IEnumerable<TState> exits = endedStays.Select(stay => observed.States[stay + 1]);
                IEnumerable<int> lengths = endedStays.Select(stay => observed.Lengths[stay]);
                int[] censored = stays.Contains(lastStay) ? [observed.Elapsed] : [];
                posterior.usedStates[state] = new StateProcesses(before.Next.Update(exits), before.Holding.Update(lengths, censored));
            }
            else if (endedStays.Length > 0)
            {
                throw LeavesAbsorbing(state);
            }
        }

        return posterior;
    }

    /// <summary>
    /// Paths of the reinforced semi-Markov process (Definition 5.1), each with urns of its own. A start that has lasted some
    /// steps should be the end of a path with which the process has been updated.
    /// </summary>
    public IEnumerable<RenewalPath<TState>> Simulate(TState start, int horizon, int paths, int elapsedSteps = 0, long seed = 1)
    {
        RenewalPath<TState> SimulateOne(int number)
        {
            long pathSeed = (long)SplitMix.Fork((ulong)seed, number);
            return new UrnWalk<TState>(this, pathSeed).Walk(start, horizon, elapsedSteps);
        }

        return Enumerable.Range(0, paths).Select(SimulateOne);
    }

    /// <summary>
    /// For each time from 0 to the horizon, the share of the paths of <see cref="Simulate"/> that are in each state. States that no
    /// path is in at that time are left out.
    /// </summary>
    public IReadOnlyList<IReadOnlyDictionary<TState, double>> Forecast(
        TState start,
        int horizon,
        int paths,
        int elapsedSteps = 0,
        long seed = 1,
        CancellationToken cancellation = default
    )
    {
        Dictionary<TState, int>[] countsByTime = [.. Enumerable.Range(0, horizon + 1).Select(_ => new Dictionary<TState, int>())];
        foreach (RenewalPath<TState> path in Simulate(start, horizon, paths, elapsedSteps, seed))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach ((int time, TState state) in path.Steps.Index())
            {
                countsByTime[time][state] = countsByTime[time].GetValueOrDefault(state) + 1;
            }
        }

        return [.. countsByTime.Select(counts => counts.ToDictionary(count => count.Key, count => (double)count.Value / paths))];
    }

    internal static SojournException LeavesAbsorbing(TState state) =>
        new(ErrorCode.ForbiddenTransition, $"The path leaves {Words.Quote(state.ToString() ?? "")}, which the prior has as absorbing.");

    private StateProcesses? ProcessesOf(TState state) => usedStates.GetOrAdd(state, PriorOf);

    private StateProcesses? PriorOf(TState state)
    {
        (DirichletProcess<TState> Next, BetaStacyProcess Holding)? given = prior(state);
        if (given is null)
        {
            return null;
        }

        if (given.Value.Next.Mass(state) > 0)
        {
            throw new SojournException(
                ErrorCode.InvalidPrior,
                $"The prior lets {Words.Quote(state.ToString() ?? "")} lead to itself. A stay ends only by moving to another state."
            );
        }

        return new StateProcesses(given.Value.Next, given.Value.Holding);
    }

    /// <summary>The independent processes of one state's exit and length of stay.</summary>
    private sealed record StateProcesses(DirichletProcess<TState> Next, BetaStacyProcess Holding)
    {
        public double LogMarginalLikelihood => Next.LogMarginalLikelihood + Holding.LogMarginalLikelihood;
    }
}
