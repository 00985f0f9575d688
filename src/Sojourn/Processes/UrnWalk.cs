using Sojourn.Diagnostics;
using Sojourn.Numerics;

namespace Sojourn.Processes;

/// <summary>
/// The walk over urns of the paper's Section 6. Under the paper's rule its path is the reinforced semi-Markov process.
/// It changes as it walks, so it belongs to one thread. A state's urns are made when they are first needed.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <param name="process">The prior or posterior that gives the initial contents.</param>
/// <param name="seed">The same seed gives the same walk.</param>
/// <param name="rule">What is added after each draw. By default, one ball like the one drawn.</param>
public sealed class UrnWalk<TState>(SemiMarkovBetaStacy<TState> process, long seed = 1, Reinforcement<TState>? rule = null)
    where TState : notnull
{
    private readonly Reinforcement<TState> rule = rule ?? Reinforcement.Fixed<TState>();
    private readonly SeededRandom random = new(SplitMix.Fork((ulong)seed, 0));

    /// <summary>The urns that have been made so far, with null for an absorbing state.</summary>
    private readonly Dictionary<TState, StateUrns?> urnsByState = [];

    /// <summary>A state's urn of exits, with its present contents; null for an absorbing state.</summary>
    public DirichletUrn<TState>? ExitUrn(TState state) => UrnsOf(state)?.Exits;

    /// <summary>A state's row of urns for the length of stay, with their present contents; null for an absorbing state.</summary>
    public BetaStacyUrns? StayUrns(TState state) => UrnsOf(state)?.Stays;

    /// <summary>Draws ball after ball for as long as they are asked for, or until an absorbing state is reached.</summary>
    public IEnumerable<Ball<TState>> Trace(TState start, int elapsedSteps = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(elapsedSteps);
        TState state = start;
        int age = elapsedSteps;
        while (UrnsOf(state) is StateUrns urns)
        {
            age++;
            bool isBlack = random.NextDouble() < urns.Stays.Hazard(age);
            var stayBall = new StayBall<TState>(state, age, isBlack);
            Reinforce(stayBall);
            yield return stayBall;

            if (isBlack)
            {
                // The urn adds nothing itself, because the rule decides what is added.
                var exitBall = new ExitBall<TState>(state, urns.Exits.Draw(random, reinforcement: 0));
                Reinforce(exitBall);
                yield return exitBall;

                state = exitBall.Next;
                age = 0;
            }
        }
    }

    /// <summary>Walks for as many steps as the horizon, and returns the path from the start.</summary>
    public RenewalPath<TState> Walk(TState start, int horizon, int elapsedSteps = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(horizon);
        List<TState> states = [start];
        List<int> jumpTimes = [0];

        // Drawing a ball changes the urns, so none is asked for beyond the horizon.
        using IEnumerator<Ball<TState>> balls = Trace(start, elapsedSteps).GetEnumerator();
        for (int time = 1; time <= horizon; time++)
        {
            bool isAbsorbed = !balls.MoveNext();
            if (isAbsorbed)
            {
                break;
            }

            // A black ball is followed by an exit ball in the same step.
            if (balls.Current is StayBall<TState> { IsBlack: true })
            {
                balls.MoveNext();
                var exit = (ExitBall<TState>)balls.Current;
                states.Add(exit.Next);
                jumpTimes.Add(time);
            }
        }

        return new RenewalPath<TState>([.. states], [.. jumpTimes], horizon);
    }

    /// <summary>Reinforces the urns as if they had drawn this path, and returns the log probability that they would have.</summary>
    /// <exception cref="SojournException">The path leaves an absorbing state.</exception>
    public double Observe(RenewalPath<TState> path)
    {
        ArgumentNullException.ThrowIfNull(path);
        double logProbability = 0;
        for (int time = 1; time <= path.Horizon; time++)
        {
            TState state = path.StateAt(time - 1);
            TState next = path.StateAt(time);
            bool leaves = !state.Equals(next);
            if (UrnsOf(state) is not StateUrns urns)
            {
                if (leaves)
                {
                    throw SemiMarkovBetaStacy<TState>.LeavesAbsorbing(state);
                }

                continue;
            }

            int step = path.ElapsedAt(time - 1) + 1;
            double hazard = urns.Stays.Hazard(step);
            logProbability += leaves ? Math.Log(hazard) : LaneMath.Log1P(-hazard);
            Reinforce(new StayBall<TState>(state, step, IsBlack: leaves));
            if (leaves)
            {
                logProbability += Math.Log(urns.Exits.Balls(next) / urns.Exits.Total);
                Reinforce(new ExitBall<TState>(state, next));
            }
        }

        return logProbability;
    }

    /// <summary>Adds the balls that the rule asks for. Those for an absorbing state are dropped, because it has no urns.</summary>
    private void Reinforce(Ball<TState> drawn)
    {
        foreach ((Ball<TState> ball, double count) in rule(drawn, random))
        {
            switch (ball)
            {
                case StayBall<TState> stay:
                    StayUrns(stay.State)?.AddOfColour(stay.Step, stay.IsBlack, count);
                    break;
                case ExitBall<TState> exit when !exit.Next.Equals(exit.State):
                    ExitUrn(exit.State)?.Add(exit.Next, count);
                    break;
                default:
                    throw new SojournException(
                        ErrorCode.InvalidValue,
                        $"The rule adds {ball}, which belongs in no urn. An exit must lead to another state."
                    );
            }
        }
    }

    private StateUrns? UrnsOf(TState state)
    {
        if (urnsByState.TryGetValue(state, out StateUrns? urns))
        {
            return urns;
        }

        if (process.Next(state) is DirichletProcess<TState> exits)
        {
            urns = new StateUrns(new DirichletUrn<TState>(exits), new BetaStacyUrns(process.Holding(state)!));
        }

        urnsByState[state] = urns;
        return urns;
    }

    private readonly record struct StateUrns(DirichletUrn<TState> Exits, BetaStacyUrns Stays);
}
