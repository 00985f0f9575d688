using Sojourn.Data;

namespace Sojourn.Models.Hidden;

/// <summary>One sweep's state of knowledge, given which the laws of stays are conjugate.</summary>
/// <param name="Thetas">Each state's θ; for regimes, the one that they share.</param>
/// <param name="Stays">The sampled stays.</param>
/// <param name="Parameters">Each state's emission parameters; for regimes, then those of one that is yet to come.</param>
internal sealed record HiddenSample(double[][] Thetas, Tally[] Stays, double[][] Parameters);

/// <summary>A Markov chain over the paths behind a series.</summary>
internal abstract class Chain(HiddenProblem problem, Random random)
{
    /// <summary>Each subject's stays. A state beyond the last marks a first stay whose start is unknown.</summary>
    public List<Segment>[] Paths { get; } = [.. Enumerable.Range(0, problem.Data.Subjects).Select(_ => new List<Segment>())];

    protected HiddenProblem Problem => problem;

    protected Random Random => random;

    public abstract void Sweep();

    /// <summary>The place in order of each of the chain's own states.</summary>
    public abstract int[] Order(Labels? labels);

    /// <summary>Where the chain stands, with the states in order. It leaves the chain's own course unchanged.</summary>
    public abstract HiddenSample Sample(int[] order, Random other);

    /// <summary>The quantities by which convergence is judged.</summary>
    public abstract double[] Trace(int[] order);

    /// <summary>The paths as stays. The last of each is open, and has outlasted all its steps but one.</summary>
    public Tally[] Stays() =>
        Tally.Sum(
            Paths.SelectMany(path =>
                path.Select(
                    (stay, i) =>
                        new Tally(
                            i + 1 < path.Count
                                ? new StayKey(stay.State, 0, stay.Steps, path[i + 1].State)
                                : new StayKey(stay.State, 0, stay.Steps - 1, StayKey.None),
                            1
                        )
                )
            )
        );
}
