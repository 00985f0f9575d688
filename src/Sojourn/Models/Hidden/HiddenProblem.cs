using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>All that is settled before sampling: the rows on a grid, the states and transitions, and the priors.</summary>
/// <param name="Data">The rows.</param>
/// <param name="Options">The user's options, with every direct transition listed.</param>
/// <param name="Structure">The states; for regimes, only the first two.</param>
/// <param name="Emission">The distribution of what is observed in a state.</param>
/// <param name="MeanStay">In steps, the mean stay around which each state's is sought.</param>
internal sealed record HiddenProblem(Timeline Data, HiddenOptions Options, ModelStructure Structure, Emission Emission, double MeanStay)
{
    /// <summary>What is settled about each state; for regimes, the one specification that they share.</summary>
    public StateSpec[] Specs { get; } = Options.Changepoints ? [Regimes.SpecFrom(Structure.Specs[0])] : Structure.Specs;

    public bool FirstStayUnknown => Data.Series.Options.FirstStayUnknown;

    /// <summary>For each state, whether its entry is timed exactly, so that it can be entered only at a step that has a row.</summary>
    public bool[] IsExact { get; init; } = new bool[Structure.States.Count];

    /// <summary>Whether nothing but their emissions tells the states apart, so that they must be put in order.</summary>
    public bool IsExchangeable { get; init; }

    /// <summary>Whether the rows are those of new subjects, for a model that has been fitted.</summary>
    public bool IsNew { get; init; }

    /// <summary>The vector width of the forward filter.</summary>
    public LaneWidth Width { get; init; }

    public static HiddenProblem Of(Series series, HiddenOptions options)
    {
        HiddenRules.Enforce(series, options);
        HiddenProblem problem = options.Panel ? VisitSetup.Prepare(series, options) : MeasurementSetup.Prepare(series, options);
        problem.RequireMemory();
        return problem;
    }

    public Chain StartChain(Random random, CancellationToken cancellation) =>
        Options.Changepoints ? new RegimeChain(this, random) : StateChain.BestOfSeveral(this, random, cancellation);

    private void RequireMemory()
    {
        // The counts for decoding cover the steps of all subjects, but a filter's tables only those of the longest series.
        double decodingBytes = 8.0 * Data.Times.Length * Specs.Length;
        double filterBytes = 64.0 * Data.Longest * Specs.Sum(spec => 2 + spec.Exits.Length);
        Limits.RequireMemory(decodingBytes + filterBytes, "Sampling these paths", $"Use a larger {Option.Step} or fewer states.");
    }
}
