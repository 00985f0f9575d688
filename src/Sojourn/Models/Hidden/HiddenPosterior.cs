namespace Sojourn.Models.Hidden;

/// <summary>What a sampler learned, which is what a model file keeps.</summary>
/// <param name="Emission">The distribution of what is observed; null for a user's own once it has been saved.</param>
/// <param name="ParameterNames">The names of its parameters.</param>
/// <param name="Columns">The names of what was observed.</param>
/// <param name="HasRegimes">Whether the states are <see cref="Regimes"/>.</param>
/// <param name="MeanStay">The centre of the prior on each state's mean stay.</param>
/// <param name="Samples">The parts of the posterior, which have equal weight.</param>
/// <param name="Convergence">How well the chains agreed.</param>
internal sealed record HiddenPosterior(
    Emission? Emission,
    IReadOnlyList<string> ParameterNames,
    IReadOnlyList<string> Columns,
    bool HasRegimes,
    double MeanStay,
    HiddenSample[] Samples,
    Convergence Convergence
)
{
    /// <summary>The states whose entry is timed exactly. A file of format 1 does not hold them.</summary>
    public int[] ExactStates { get; init; } = [];

    /// <summary>The posterior of the paths, which is not saved.</summary>
    public Decoding? Decoding { get; init; }

    public bool IsPanel => Emission is VisitEmission;

    /// <summary>How many states have begun in a sample. Regimes also have parameters for one that is yet to come.</summary>
    public int StateCountIn(HiddenSample sample) => HasRegimes ? sample.Parameters.Length - 1 : sample.Parameters.Length;

    /// <summary>The samples with the likeliest number of states; of equals, the smaller. Only among them is "regime 2" one thing.</summary>
    public HiddenSample[] SamplesOfLikeliestCount()
    {
        IEnumerable<IGrouping<int, HiddenSample>> byCount = Samples.GroupBy(StateCountIn).OrderBy(samples => samples.Key);
        return [.. byCount.MaxBy(samples => samples.Count())!];
    }
}
