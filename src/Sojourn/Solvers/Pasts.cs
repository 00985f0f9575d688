using Sojourn.Data;
using Sojourn.Hazards;

namespace Sojourn.Solvers;

/// <summary>
/// The kinds of stay that a start can lead to. Stays of one kind have the same state, and pasts that no hazard tells apart, so the
/// recursion follows them together.
/// </summary>
internal sealed class Pasts
{
    private readonly Origin origin;
    private readonly int transitionsCounted;
    private readonly Dictionary<Kind, int> numbers = [];

    public Pasts(Origin origin)
    {
        this.origin = origin;
        transitionsCounted = origin.Kernel.Max(hazards => hazards.TransitionsCounted);
        OfPositions = Array.ConvertAll(origin.Positions, position => NumberOf(position.State, position.Past));

        // Numbering a successor may add a kind, whose own successors are then found in turn.
        for (int kind = 0; kind < Kinds.Count; kind++)
        {
            (int state, Past past) = Kinds[kind];
            Successors.Add(Array.ConvertAll(origin.Kernel[state].Exits, exit => NumberOf(exit, past.After(state, steps: 0))));
        }
    }

    /// <summary>The kinds, each with its clock at zero.</summary>
    public List<Kind> Kinds { get; } = [];

    /// <summary>By kind and exit, the kind of the stay that follows.</summary>
    public List<int[]> Successors { get; } = [];

    /// <summary>The kind of each of the origin's positions.</summary>
    public int[] OfPositions { get; }

    /// <summary>The scratch space of the recursion for one lane, in doubles.</summary>
    public double ScratchDoubles(int horizon)
    {
        double rows =
            (3.0 * origin.Kernel.Length) + origin.Kernel.Sum(hazards => hazards.Exits.Length) + Successors.Sum(next => next.Length);
        return rows * (origin.Delay + horizon + 1);
    }

    /// <summary>At most how many hazards the recursion evaluates for one draw.</summary>
    public double HazardsEvaluated(int horizon)
    {
        double steps = origin.Delay + horizon;
        double ofLaterStays = Successors.SelectMany(next => next).Distinct().Sum(kind => Successors[kind].Length) * steps * steps / 2;
        return ofLaterStays + (OfPositions.Sum(kind => Successors[kind].Length) * steps);
    }

    private int NumberOf(int state, Past past)
    {
        StateHazards hazards = origin.Kernel[state];
        int? previous = hazards.DependsOnPreviousState ? past.PreviousState : null;
        int transitions = hazards.IsAbsorbing ? 0 : Math.Min(past.Transitions, transitionsCounted);
        var kind = new Kind(state, new Past(Clock: 0, previous, transitions));
        if (numbers.TryAdd(kind, Kinds.Count))
        {
            Kinds.Add(kind);
        }

        return numbers[kind];
    }

    /// <summary>A state, and as much of the past as matters to it or to the states after it.</summary>
    public readonly record struct Kind(int State, Past Past);
}
