using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Hazards;

namespace Sojourn.Solvers;

/// <summary>A start in a solver's terms: who is where, and the kernel that they follow.</summary>
internal sealed record Origin(StateHazards[] Kernel, Position[] Positions)
{
    /// <summary>How many steps before time 0 a solver begins, which is when the earliest of the subjects was last seen.</summary>
    public int Delay { get; } = Positions.Length == 0 ? 0 : Positions.Max(position => position.Delay);

    /// <summary>The fewest transitions that lead to each state, or null where none do.</summary>
    public int?[] Distances { get; } = TransitionGraph.Distances(Kernel, Positions.Select(position => position.State));

    /// <summary>Where the positions add up subjects that may each be in several, those of each subject.</summary>
    public Position[][]? PositionsBySubject { get; init; }

    /// <summary>Where a census follows each of those subjects on its own, what it counts as.</summary>
    public CountedSubject[]? Counted { get; init; }

    public IEnumerable<int> Reachable => Enumerable.Range(0, Kernel.Length).Where(CanReach);

    /// <summary>The reachable states that are not absorbing.</summary>
    public IEnumerable<int> Leavable => Reachable.Where(state => !Kernel[state].IsAbsorbing);

    public Uncertainty Uncertainty => Reachable.Select(state => Kernel[state].Uncertainty).DefaultIfEmpty().Max();

    /// <summary>Whether every hazard depends on the time in state alone.</summary>
    public bool IsStationary => Array.TrueForAll(Kernel, hazards => hazards.IsStationary);

    public double TotalWeight => Positions.Sum(position => position.Weight);

    /// <summary>One subject that enters a state at time 0.</summary>
    public static Origin Entering(StateHazards[] kernel, int state) => new(kernel, [new Position(state, 0, UnknownStart: false)]);

    /// <summary>A start in which positions that are alike are merged, with the sum of their weights.</summary>
    public static Origin Merging(StateHazards[] kernel, IEnumerable<Position> positions)
    {
        var weights = new Dictionary<Position, double>();
        foreach (Position position in positions)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(weights, position with { Weight = 0 }, out _) += position.Weight;
        }

        return new Origin(kernel, [.. weights.Select(alike => alike.Key with { Weight = alike.Value })]);
    }

    public bool CanReach(int state) => Distances[state] is not null;

    /// <summary>The same start in a process that halts on entering any of these states.</summary>
    public Origin StoppedAt(int[] states) =>
        new([.. Kernel.Select((hazards, state) => states.Contains(state) ? KnownHazards.Absorbing : hazards)], Positions);
}
