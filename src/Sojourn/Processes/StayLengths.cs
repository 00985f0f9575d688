using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Processes;

/// <summary>Stays as a process for one state counts them: all are in state 0, and those that ended lead to exit 0.</summary>
internal static class StayLengths
{
    public const int OnlyState = 0;
    public const int OnlyExit = 0;

    /// <summary>Checks the lengths of ended and right-censored stays, and adds up the stays that are alike.</summary>
    public static Tally[] Count(IEnumerable<int> ended, IEnumerable<int>? censored)
    {
        // Ended stays are many and mostly short, so an array counts them faster than the dictionary of Tally.Sum would.
        const int InitialLengths = 32;
        int[] countByLength = new int[InitialLengths];
        int[] endedLengths = ended as int[] ?? [.. ended];
        foreach (int steps in endedLengths)
        {
            RequireLength(steps, min: 1);
            if (steps >= countByLength.Length)
            {
                Array.Resize(ref countByLength, 2 * steps);
            }

            countByLength[steps]++;
        }

        List<Tally> stays = [];
        for (int steps = 1; steps < countByLength.Length; steps++)
        {
            if (countByLength[steps] > 0)
            {
                stays.Add(new Tally(new StayKey(OnlyState, Entry: 0, steps, OnlyExit), countByLength[steps]));
            }
        }

        foreach (int steps in censored ?? [])
        {
            RequireLength(steps, min: 0);
            stays.Add(new Tally(new StayKey(OnlyState, Entry: 0, steps, StayKey.None), Count: 1));
        }

        return Tally.Sum(stays);
    }

    /// <summary>The same stays, without the state that they were in and the exit that they took.</summary>
    public static Tally WithoutStates(Tally stays)
    {
        int next = stays.Key.IsCensored ? StayKey.None : OnlyExit;
        return stays with { Key = stays.Key with { State = OnlyState, Next = next } };
    }

    private static void RequireLength(int steps, int min)
    {
        if (steps < min || steps > Limits.MaxStaySteps)
        {
            throw new SojournException(
                ErrorCode.InvalidValue,
                $"A length must lie between {min} and {Words.Count(Limits.MaxStaySteps, "step")}, not {Words.Rounded(steps)}."
            );
        }
    }
}
