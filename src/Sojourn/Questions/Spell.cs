using Sojourn.Data;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>An unbroken time in a set of states, such as the time up until the next failure.</summary>
/// <param name="Origin">Its start, in the process that halts when it ends.</param>
/// <param name="Within">The states that it can visit.</param>
/// <param name="Before">For a spell yet to come, the present start in the process that halts when the spell begins.</param>
internal sealed record Spell(Origin Origin, int[] Within, Origin? Before)
{
    /// <summary>The spell of those subjects of a start that are in the states.</summary>
    public static Spell Present(Origin start, int[] states, int[] others)
    {
        Position[] positions = Array.FindAll(start.Positions, position => states.Contains(position.State));
        return From(new Origin(start.Kernel, positions).StoppedAt(others), states, before: null);
    }

    /// <summary>The first spell of subjects that are not yet in the states. Each draw weights its entries anew.</summary>
    public static Spell Next(Origin start, int[] states, int[] others)
    {
        Origin before = start.StoppedAt(states);
        Position[] entries = [.. states.Where(before.CanReach).Select(state => new Position(state, 0, UnknownStart: false))];
        return From(new Origin(start.Kernel, entries).StoppedAt(others), states, before);
    }

    private static Spell From(Origin origin, int[] states, Origin? before) => new(origin, Array.FindAll(states, origin.CanReach), before);
}
