using Sojourn.Diagnostics;

namespace Sojourn.Processes;

/// <summary>Makes a <see cref="RenewalPath{TState}"/> from either of its forms.</summary>
public static class RenewalPath
{
    /// <summary>Makes a path from the states S₀, S₁, …, Sₜ at each step.</summary>
    public static RenewalPath<TState> FromSteps<TState>(params IEnumerable<TState> steps)
        where TState : notnull
    {
        List<TState> states = [];
        List<int> jumpTimes = [];
        int time = 0;
        foreach (TState state in steps)
        {
            bool beginsStay = time == 0 || !EqualityComparer<TState>.Default.Equals(state, states[^1]);
            if (beginsStay)
            {
                states.Add(state);
                jumpTimes.Add(time);
            }

            time++;
        }

        if (states.Count == 0)
        {
            throw new SojournException(ErrorCode.NoData, $"A path needs at least its first state.");
        }

        return new RenewalPath<TState>([.. states], [.. jumpTimes], horizon: time - 1);
    }

    /// <summary>Makes a path from the states visited, the length of each stay but the last, and the steps elapsed in that one.</summary>
    public static RenewalPath<TState> FromStays<TState>(IEnumerable<TState> states, IEnumerable<int> lengths, int elapsed = 0)
        where TState : notnull
    {
        TState[] visited = [.. states];
        List<int> jumpTimes = [0];
        foreach (int length in lengths)
        {
            if (length < 1)
            {
                throw new SojournException(ErrorCode.InvalidValue, $"A stay that ended lasts at least one step.");
            }

            jumpTimes.Add(checked(jumpTimes[^1] + length));
        }

        if (visited.Length != jumpTimes.Count || elapsed < 0 || HasStateTwiceInARow(visited))
        {
            throw new SojournException(
                ErrorCode.InvalidValue,
                $"A path needs one more state than lengths, no state twice in a row, and an elapsed time of zero or more."
            );
        }

        return new RenewalPath<TState>(visited, [.. jumpTimes], horizon: checked(jumpTimes[^1] + elapsed));
    }

    private static bool HasStateTwiceInARow<TState>(TState[] states)
        where TState : notnull => states.Zip(states.Skip(1)).Any(pair => pair.First.Equals(pair.Second));
}

/// <summary>One history up to a time, as both the Markov renewal process (L, T) and the semi-Markov process S of Section 2.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class RenewalPath<TState>
    where TState : notnull
{
    private readonly TState[] states;
    private readonly int[] jumpTimes;

    /// <summary>Made on first use, because most simulated paths are never asked for it.</summary>
    private IReadOnlyList<int>? lengths;

    internal RenewalPath(TState[] states, int[] jumpTimes, int horizon)
    {
        this.states = states;
        this.jumpTimes = jumpTimes;
        States = states.AsReadOnly();
        JumpTimes = jumpTimes.AsReadOnly();
        Horizon = horizon;
    }

    /// <summary>L₀, L₁, …: the states visited.</summary>
    public IReadOnlyList<TState> States { get; }

    /// <summary>T₀, T₁, …: the lengths of the stays that ended, one fewer than the states.</summary>
    public IReadOnlyList<int> Lengths => lengths ??= Enumerable.Range(0, LastStay).Select(LengthOf).ToArray().AsReadOnly();

    /// <summary>τ₀ = 0, τ₁, …: the time at which each stay began.</summary>
    public IReadOnlyList<int> JumpTimes { get; }

    /// <summary>The last step observed.</summary>
    public int Horizon { get; }

    /// <summary>l(t) at the horizon. The last stay is right-censored (open), and known to be longer than this.</summary>
    public int Elapsed => Horizon - jumpTimes[^1];

    /// <summary>S₀, S₁, …: the state at each step up to the horizon.</summary>
    public IEnumerable<TState> Steps => States.SelectMany((state, stay) => Enumerable.Repeat(state, StepsObservedIn(stay)));

    /// <summary>The index of the censored stay, which is also the number of stays that ended.</summary>
    private int LastStay => jumpTimes.Length - 1;

    /// <summary>
    /// The stays in one state, as the processes' updates take them: the lengths of those that ended, and the elapsed time of the
    /// open stay if it is in that state.
    /// </summary>
    public (int[] Ended, int[] Open) StaysIn(TState state)
    {
        var ended = new List<int>();
        for (int stay = 0; stay < LastStay; stay++)
        {
            if (state.Equals(states[stay]))
            {
                ended.Add(LengthOf(stay));
            }
        }

        int[] open = state.Equals(states[^1]) ? [Elapsed] : [];
        return ([.. ended], open);
    }

    /// <summary>N(t): the number of transitions up to and including a time.</summary>
    public int JumpsBy(int time)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(time);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(time, Horizon);

        // Between two jumps, the search gives the complement of the later one's index.
        int found = Array.BinarySearch(jumpTimes, time);
        return found >= 0 ? found : ~found - 1;
    }

    /// <summary>Sₜ: the state at a time.</summary>
    public TState StateAt(int time) => States[JumpsBy(time)];

    /// <summary>l(t): the steps since the state at a time was entered.</summary>
    public int ElapsedAt(int time) => time - jumpTimes[JumpsBy(time)];

    private int LengthOf(int endedStay) => jumpTimes[endedStay + 1] - jumpTimes[endedStay];

    private int StepsObservedIn(int stay) => stay < LastStay ? LengthOf(stay) : Elapsed + 1;
}
