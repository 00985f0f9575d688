namespace Sojourn.Processes;

/// <summary>Makes a <see cref="RenewalPath{TState}"/> from either of its forms.</summary>
public static class RenewalPath
{
    /// <summary>From the states S₀, S₁, …, Sₜ at each step.</summary>
    public static RenewalPath<TState> FromSteps<TState>(params IEnumerable<TState> steps)
        where TState : notnull
    {
        List<TState> states = [];
        List<int> jumpTimes = [];
        int time = 0;
        foreach (TState state in steps)
        {
            if (time == 0 || !EqualityComparer<TState>.Default.Equals(state, states[^1]))
            {
                states.Add(state);
                jumpTimes.Add(time);
            }

            time++;
        }

        return time > 0
            ? new RenewalPath<TState>([.. states], [.. jumpTimes], time - 1)
            : throw new SojournException("A path needs at least its first state.");
    }

    /// <summary>From the states visited, the length of each stay but the last, and the steps elapsed in that one.</summary>
    public static RenewalPath<TState> FromStays<TState>(IEnumerable<TState> states, IEnumerable<int> lengths, int elapsed = 0)
        where TState : notnull
    {
        List<TState> visited = [.. states];
        List<int> jumpTimes = [0];
        foreach (int length in lengths)
        {
            jumpTimes.Add(
                length >= 1 ? checked(jumpTimes[^1] + length) : throw new SojournException("A stay that ended lasts at least one step.")
            );
        }

        return visited.Count == jumpTimes.Count && elapsed >= 0 && !visited.Zip(visited.Skip(1)).Any(move => move.First.Equals(move.Second))
            ? new RenewalPath<TState>([.. visited], [.. jumpTimes], checked(jumpTimes[^1] + elapsed))
            : throw new SojournException(
                "A path needs one more state than lengths, no state twice in a row, and an elapsed time of zero or more."
            );
    }
}

/// <summary>One history up to a time, as both the Markov renewal process (L, T) and the semi-Markov process S of Section 2.</summary>
/// <typeparam name="TState">The states.</typeparam>
public sealed class RenewalPath<TState>
    where TState : notnull
{
    private readonly TState[] states;
    private readonly int[] jumpTimes;
    private IReadOnlyList<int>? lengths;

    internal RenewalPath(TState[] states, int[] jumpTimes, int horizon) =>
        (this.states, this.jumpTimes, Horizon, States, JumpTimes) = (
            states,
            jumpTimes,
            horizon,
            states.AsReadOnly(),
            jumpTimes.AsReadOnly()
        );

    /// <summary>L₀, L₁, …: the states visited.</summary>
    public IReadOnlyList<TState> States { get; }

    /// <summary>T₀, T₁, …: the lengths of the stays that ended, one fewer than the states.</summary>
    public IReadOnlyList<int> Lengths => lengths ??= jumpTimes.Skip(1).Select((time, stay) => time - jumpTimes[stay]).ToList().AsReadOnly();

    /// <summary>τ₀ = 0, τ₁, …: when each stay began.</summary>
    public IReadOnlyList<int> JumpTimes { get; }

    /// <summary>The last step observed.</summary>
    public int Horizon { get; }

    /// <summary>l at the horizon. The last stay is open, and known to be longer than this.</summary>
    public int Elapsed => Horizon - jumpTimes[^1];

    /// <summary>S₀, S₁, …: the state at each step up to the horizon.</summary>
    public IEnumerable<TState> Steps =>
        States.SelectMany(
            (state, stay) => Enumerable.Repeat(state, (stay + 1 < jumpTimes.Length ? jumpTimes[stay + 1] : Horizon + 1) - jumpTimes[stay])
        );

    /// <summary>The stays in one state, as the processes' updates take them: the lengths of those that ended, and the open one if it is there.</summary>
    public (int[] Ended, int[] Open) StaysIn(TState state)
    {
        var ended = new List<int>();
        for (int stay = 0; stay + 1 < states.Length; stay++)
        {
            if (state.Equals(states[stay]))
            {
                ended.Add(jumpTimes[stay + 1] - jumpTimes[stay]);
            }
        }

        return ([.. ended], state.Equals(states[^1]) ? [Elapsed] : []);
    }

    /// <summary>N(t): the moves up to and at a time.</summary>
    public int JumpsBy(int time)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(time);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(time, Horizon);
        int found = Array.BinarySearch(jumpTimes, time);
        return found >= 0 ? found : ~found - 1;
    }

    /// <summary>Sₜ.</summary>
    public TState StateAt(int time) => States[JumpsBy(time)];

    /// <summary>l(t): the steps since the state at a time was entered.</summary>
    public int ElapsedAt(int time) => time - jumpTimes[JumpsBy(time)];
}
