using System.Runtime.InteropServices;

namespace Sojourn;

/// <summary>Some of the subjects at the start of a forecast.</summary>
/// <param name="State">Where they are.</param>
/// <param name="Age">The steps that their stay has outlasted; with an unknown start, the least that it can have.</param>
/// <param name="UnknownStart">Whether the age is only that bound.</param>
/// <param name="Weight">Their share or number.</param>
/// <param name="Delay">How many steps before time 0 they were last seen.</param>
/// <param name="EveryStep">Whether they are arrivals, as many of which are expected at each step after time 0.</param>
internal readonly record struct StartCell(int State, int Age, bool UnknownStart, double Weight = 1, int Delay = 0, bool EveryStep = false)
{
    public bool IsFresh => Age == 0 && !UnknownStart;
}

/// <summary>A start in the solver's terms: who is where, and the posterior given that they are.</summary>
internal sealed record Origin(StayModel[] Kernel, StartCell[] Cells)
{
    /// <summary>How many steps before time 0 the solver begins.</summary>
    public int Delay { get; } = Cells.Length == 0 ? 0 : Cells.Max(cell => cell.Delay);

    /// <summary>The fewest moves that lead to each state, or −1 where none do.</summary>
    public int[] Distances { get; } = MoveGraph.Distances(Kernel, Cells.Select(cell => cell.State));

    /// <summary>Where the cells add up subjects that may each be in several, those of each subject.</summary>
    public StartCell[][]? Guesses { get; init; }

    public IEnumerable<int> Reachable => Enumerable.Range(0, Kernel.Length).Where(state => Distances[state] >= 0);

    public Uncertainty Uncertainty => Reachable.Select(state => Kernel[state].Uncertainty).DefaultIfEmpty().Max();

    /// <summary>A start from cells of which some may be alike.</summary>
    public static Origin Of(StayModel[] kernel, IEnumerable<StartCell> cells)
    {
        var weights = new Dictionary<StartCell, double>();
        foreach (StartCell cell in cells)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(weights, cell with { Weight = 0 }, out _) += cell.Weight;
        }

        return new Origin(kernel, [.. weights.Select(like => like.Key with { Weight = like.Value })]);
    }

    /// <summary>The same start in a process that halts on entering any of these states.</summary>
    public Origin StoppedAt(int[] states) =>
        new([.. Kernel.Select((model, state) => states.Contains(state) ? KnownStay.Absorbing : model)], Cells);
}
