namespace Sojourn.Questions;

/// <summary>The cycle from one entry to a policy's state to the next, with its costs.</summary>
/// <param name="State">The state whose stays are ended.</param>
/// <param name="Move">The state to which they are moved.</param>
/// <param name="Restart">The state in which a new subject takes the place of one that is absorbed.</param>
/// <param name="Others">The other states that a cycle can pass through.</param>
/// <param name="PerStep">The cost of a step in each state.</param>
/// <param name="PerMove">The cost of each transition that has one.</param>
internal sealed record RenewalCycle(
    int State,
    int Move,
    int Restart,
    int[] Others,
    double[] PerStep,
    Dictionary<(int From, int To), double> PerMove
)
{
    public double CostOf(int from, int to) => PerMove.GetValueOrDefault((from, to));
}
