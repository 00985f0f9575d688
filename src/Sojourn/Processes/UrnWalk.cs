using Sojourn.Numerics;

namespace Sojourn.Processes;

/// <summary>
/// The walk over urns of the paper's Section 6. Under the paper's rule its path is the reinforced semi-Markov process.
/// It changes as it walks, so it belongs to one thread. A state's urns are made when they are first needed.
/// </summary>
/// <typeparam name="TState">The states.</typeparam>
/// <param name="process">The prior or posterior that gives the first contents.</param>
/// <param name="seed">The same seed gives the same walk.</param>
/// <param name="rule">What is added after each draw. By default, one ball like the one drawn.</param>
public sealed class UrnWalk<TState>(SemiMarkovBetaStacy<TState> process, long seed = 1, Reinforcement<TState>? rule = null)
    where TState : notnull
{
    private readonly Reinforcement<TState> rule = rule ?? Reinforcement.Fixed<TState>();
    private readonly SeededRandom random = new(SplitMix.Fork((ulong)seed, 0));
    private readonly Dictionary<TState, (DirichletUrn<TState> Exits, BetaStacyUrns Stays)?> urns = [];

    /// <summary>A state's urn of exits, as it now stands; null for an absorbing state.</summary>
    public DirichletUrn<TState>? ExitUrn(TState state) => UrnsOf(state)?.Exits;

    /// <summary>A state's row of urns for the length of stay, as they now stand; null for an absorbing state.</summary>
    public BetaStacyUrns? StayUrns(TState state) => UrnsOf(state)?.Stays;

    /// <summary>Draws ball after ball for as long as they are asked for, or until an absorbing state is reached.</summary>
    public IEnumerable<Ball<TState>> Trace(TState start, int elapsedSteps = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(elapsedSteps);
        for ((TState state, int step) = (start, elapsedSteps + 1); UrnsOf(state) is var (exits, stays); step++)
        {
            bool ends = random.NextDouble() < stays.Hazard(step);
            yield return Reinforce(new StayBall<TState>(state, step, ends));
            if (ends)
            {
                TState next = exits.Draw(random, reinforcement: 0);
                yield return Reinforce(new ExitBall<TState>(state, next));
                (state, step) = (next, 0);
            }
        }
    }

    /// <summary>Walks for so many steps, and gives the path from the start.</summary>
    public RenewalPath<TState> Walk(TState start, int horizon, int elapsedSteps = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(horizon);
        (List<TState> states, List<int> jumpTimes) = ([start], [0]);
        using IEnumerator<Ball<TState>> balls = Trace(start, elapsedSteps).GetEnumerator();
        for (int time = 1; time <= horizon && balls.MoveNext(); time++)
        {
            if (balls.Current is StayBall<TState> { IsBlack: true } && balls.MoveNext() && balls.Current is ExitBall<TState> exit)
            {
                states.Add(exit.Next);
                jumpTimes.Add(time);
            }
        }

        return new RenewalPath<TState>([.. states], [.. jumpTimes], horizon);
    }

    /// <summary>Reinforces the urns as if they had drawn this path, and gives the log probability that they would have.</summary>
    /// <exception cref="SojournException">The path leaves an absorbing state.</exception>
    public double Observe(RenewalPath<TState> path)
    {
        ArgumentNullException.ThrowIfNull(path);
        double log = 0;
        for (int time = 1; time <= path.Horizon; time++)
        {
            (TState state, TState next, int step) = (path.StateAt(time - 1), path.StateAt(time), path.ElapsedAt(time - 1) + 1);
            bool ends = !state.Equals(next);
            if (UrnsOf(state) is not var (exits, stays))
            {
                log += ends ? throw SemiMarkovBetaStacy<TState>.LeavesAbsorbing(state) : 0;
                continue;
            }

            log += ends ? Math.Log(stays.Hazard(step)) : LaneMath.Log1P(-stays.Hazard(step));
            Reinforce(new StayBall<TState>(state, step, ends));
            if (ends)
            {
                log += Math.Log(exits.Balls(next) / exits.Total);
                Reinforce(new ExitBall<TState>(state, next));
            }
        }

        return log;
    }

    private Ball<TState> Reinforce(Ball<TState> drawn)
    {
        foreach ((Ball<TState> ball, double count) in rule(drawn, random))
        {
            switch (ball)
            {
                case StayBall<TState> stay:
                    StayUrns(stay.State)?.Add(stay.Step, stay.IsBlack ? count : 0, stay.IsBlack ? 0 : count);
                    break;
                case ExitBall<TState> exit when !exit.Next.Equals(exit.State):
                    ExitUrn(exit.State)?.Add(exit.Next, count);
                    break;
                default:
                    throw new SojournException($"The rule adds {ball}, which belongs in no urn. An exit must lead to another state.");
            }
        }

        return drawn;
    }

    private (DirichletUrn<TState> Exits, BetaStacyUrns Stays)? UrnsOf(TState state) =>
        urns.TryGetValue(state, out var made)
            ? made
            : urns[state] = process.Next(state) is { } next
                ? (new DirichletUrn<TState>(next), new BetaStacyUrns(process.Holding(state)!))
                : null;
}
