using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Hazards;

namespace Sojourn.Solvers;

/// <summary>A start in the solver's terms: who is where, and the posterior given that they are.</summary>
internal sealed record Origin(StateHazards[] Kernel, Position[] Positions)
{
    /// <summary>How many steps before time 0 the solver begins.</summary>
    public int Delay { get; } = Positions.Length == 0 ? 0 : Positions.Max(cell => cell.Delay);

    /// <summary>The fewest moves that lead to each state, or −1 where none do.</summary>
    public int[] Distances { get; } = TransitionGraph.Distances(Kernel, Positions.Select(cell => cell.State));

    /// <summary>Where the cells add up subjects that may each be in several, those of each subject.</summary>
    public Position[][]? PositionsBySubject { get; init; }

    public IEnumerable<int> Reachable => Enumerable.Range(0, Kernel.Length).Where(state => Distances[state] >= 0);

    public Uncertainty Uncertainty => Reachable.Select(state => Kernel[state].Uncertainty).DefaultIfEmpty().Max();

    /// <summary>A start from cells of which some may be alike.</summary>
    public static Origin Of(StateHazards[] kernel, IEnumerable<Position> cells)
    {
        var weights = new Dictionary<Position, double>();
        foreach (Position cell in cells)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(weights, cell with { Weight = 0 }, out _) += cell.Weight;
        }

        return new Origin(kernel, [.. weights.Select(like => like.Key with { Weight = like.Value })]);
    }

    /// <summary>The same start in a process that halts on entering any of these states.</summary>
    public Origin StoppedAt(int[] states) =>
        new([.. Kernel.Select((model, state) => states.Contains(state) ? KnownHazards.Absorbing : model)], Positions);
}
