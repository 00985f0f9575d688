using System.Collections.Concurrent;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Processes;

/// <summary>
/// The semi-Markov beta-Stacy process SMBS(m, c, F₀) of Arfè, Peluso and Muliere, on finitely or countably many states. Immutable.
/// </summary>
/// <typeparam name="TState">The states.</typeparam>
public sealed class SemiMarkovBetaStacy<TState>
    where TState : notnull
{
    private readonly Func<TState, (DirichletProcess<TState> Next, BetaStacyProcess Holding)?> prior;
    private readonly ConcurrentDictionary<TState, (DirichletProcess<TState> Next, BetaStacyProcess Holding)?> states = [];

    /// <summary>The prior of Definition 3.3.</summary>
    /// <param name="prior">
    /// Each state's processes for its exit and its length of stay, or null for an absorbing state. Asked when a state is first used.
    /// </param>
    public SemiMarkovBetaStacy(Func<TState, (DirichletProcess<TState> Next, BetaStacyProcess Holding)?> prior) => this.prior = prior;

    internal SemiMarkovBetaStacy(Func<TState, (DirichletProcess<TState> Next, BetaStacyProcess Holding)?> prior, IEnumerable<TState> known)
        : this(prior)
    {
        foreach (TState state in known)
        {
            Of(state);
        }
    }

    /// <summary>The log probability, under the first prior, of all the paths with which it has been updated.</summary>
    public double LogMarginalLikelihood =>
        states.Values.Select(state => (state?.Next.LogMarginalLikelihood + state?.Holding.LogMarginalLikelihood) ?? 0).Order().Sum();

    /// <summary>The Dirichlet process of a state's exit, with m or m*; null for an absorbing state.</summary>
    public DirichletProcess<TState>? Next(TState state) => Of(state)?.Next;

    /// <summary>The beta-Stacy process of a state's length of stay, with c and F₀ or c* and F*; null for an absorbing state.</summary>
    public BetaStacyProcess? Holding(TState state) => Of(state)?.Holding;

    /// <summary>
    /// The one-step predictive kernel (Theorem 5.1): the probability that a path is in <paramref name="next"/> one step on,
    /// given that it entered <paramref name="state"/> <paramref name="elapsedSteps"/> steps ago.
    /// </summary>
    public double Kernel(TState state, int elapsedSteps, TState next)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(elapsedSteps);
        bool stays = state.Equals(next);
        return Of(state) is not var (exits, holding) ? (stays ? 1 : 0)
            : stays ? Math.Exp(holding.Centre.LogSurvive(elapsedSteps + 1))
            : holding.Centre.Hazard(elapsedSteps + 1) * exits.Mean(next);
    }

    /// <summary>The posterior given the states of one history at steps 0, 1, 2, … (Theorem 4.1). Update again for each further history.</summary>
    /// <exception cref="SojournException">The path makes a move that the prior forbids.</exception>
    public SemiMarkovBetaStacy<TState> Update(params IEnumerable<TState> path)
    {
        var observed = RenewalPath.FromSteps(path);
        var posterior = new SemiMarkovBetaStacy<TState>(prior);
        foreach (var (state, processes) in states)
        {
            posterior.states[state] = processes;
        }

        int jumps = observed.Lengths.Count;
        foreach (IGrouping<TState, int> visits in Enumerable.Range(0, jumps + 1).GroupBy(visit => observed.States[visit]))
        {
            int[] ended = [.. visits.Where(visit => visit < jumps)];
            if (Of(visits.Key) is var (exits, holding))
            {
                posterior.states[visits.Key] = (
                    exits.Update(ended.Select(visit => observed.States[visit + 1])),
                    holding.Update(ended.Select(visit => observed.Lengths[visit]), visits.Contains(jumps) ? [observed.Elapsed] : [])
                );
            }
            else if (ended.Length > 0)
            {
                throw LeavesAbsorbing(visits.Key);
            }
        }

        return posterior;
    }

    /// <summary>
    /// Paths of the reinforced semi-Markov process (Definition 5.1), each with urns of its own. A start that has lasted some
    /// steps should be the end of a path with which the process has been updated.
    /// </summary>
    public IEnumerable<RenewalPath<TState>> Simulate(TState start, int horizon, int paths, int elapsedSteps = 0, long seed = 1) =>
        Enumerable
            .Range(0, paths)
            .Select(path => new UrnWalk<TState>(this, (long)SplitMix.Fork((ulong)seed, path)).Walk(start, horizon, elapsedSteps));

    /// <summary>For each time from 0 to the horizon, the share of the paths of <see cref="Simulate"/> in each state that any is in.</summary>
    public IReadOnlyList<IReadOnlyDictionary<TState, double>> Forecast(
        TState start,
        int horizon,
        int paths,
        int elapsedSteps = 0,
        long seed = 1,
        CancellationToken cancellation = default
    )
    {
        Dictionary<TState, int>[] counts = [.. Enumerable.Range(0, horizon + 1).Select(_ => new Dictionary<TState, int>())];
        foreach (RenewalPath<TState> path in Simulate(start, horizon, paths, elapsedSteps, seed))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach ((int time, TState state) in path.Steps.Index())
            {
                counts[time][state] = counts[time].GetValueOrDefault(state) + 1;
            }
        }

        return [.. counts.Select(time => time.ToDictionary(state => state.Key, state => (double)state.Value / paths))];
    }

    internal static SojournException LeavesAbsorbing(TState state) =>
        new($"The path leaves {Words.Quote(state.ToString() ?? "")}, which the prior has as absorbing.");

    private (DirichletProcess<TState> Next, BetaStacyProcess Holding)? Of(TState state) =>
        states.GetOrAdd(state, first =>
            prior(first) is var processes && !(processes?.Next.Mass(first) > 0)
                ? processes
                : throw new SojournException(
                    $"The prior lets {Words.Quote(first.ToString() ?? "")} lead to itself. A stay ends only by moving to another state."
                )
        );
}
