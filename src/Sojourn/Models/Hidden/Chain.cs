using Sojourn.Data;

namespace Sojourn.Models.Hidden;

/// <summary>A Markov chain over the paths behind a series.</summary>
/// <remarks>
/// Where only their emissions tell the states apart, each chain numbers them in its own way. A state's label is its number in the
/// model, which is the same for all chains.
/// </remarks>
internal abstract class Chain(HiddenProblem problem, Random random)
{
    /// <summary>Each subject's stays, in order of time.</summary>
    public List<Segment>[] Paths { get; } = [.. Enumerable.Range(0, problem.Data.Subjects).Select(_ => new List<Segment>())];

    protected HiddenProblem Problem => problem;

    protected Random Random => random;

    /// <summary>Draws everything afresh once.</summary>
    public abstract void Sweep();

    /// <summary>The label of each of the chain's states. Without a reference, every state keeps its number.</summary>
    public abstract int[] Labels(LabelReference? reference);

    /// <summary>Where the chain stands, by label. It uses other random numbers, so as to leave the chain's course unchanged.</summary>
    public abstract HiddenSample Sample(int[] labels, Random otherRandom);

    /// <summary>The quantities by which convergence is judged.</summary>
    public abstract double[] Trace(int[] labels);

    /// <summary>The stays of all paths. A first stay whose start is unknown has no length, and tells only where it led.</summary>
    public Tally[] Stays() => Tally.Sum(EachStay());

    /// <summary>A stay with the length that its path shows. The last is censored, and has outlasted all its steps but one.</summary>
    protected static StayKey KeyOf(List<Segment> path, int index)
    {
        Segment stay = path[index];
        bool isLast = index == path.Count - 1;
        return isLast
            ? new StayKey(stay.State, 0, stay.Steps - 1, StayKey.None)
            : new StayKey(stay.State, 0, stay.Steps, path[index + 1].State);
    }

    private IEnumerable<Tally> EachStay()
    {
        foreach (List<Segment> path in Paths)
        {
            for (int index = 0; index < path.Count; index++)
            {
                StayKey key = KeyOf(path, index);
                yield return new Tally(path[index].UnknownStart ? key with { Steps = StayKey.None } : key, 1);
            }
        }
    }
}
