using Sojourn.Covariates;
using Sojourn.Smoothing;
using Sojourn.Time;

namespace Sojourn.Models.Context;

/// <summary>What the data settle about the terms that all states share. With a state's own scales, it fixes that state's design.</summary>
internal sealed record ContextScales
{
    /// <summary>The families of terms that are offered.</summary>
    public required ContextTerms Offered { get; init; }

    /// <summary>Those of them that the user named, which are kept whatever the evidence.</summary>
    public required ContextTerms Named { get; init; }

    /// <summary>The cycles of the calendar that are offered.</summary>
    public required Cycle[] Cycles { get; init; }

    /// <summary>The groups, and the fixed and then the varying covariates.</summary>
    public required Design Design { get; init; }

    /// <summary>By term of the design, the knots of its curve. A term without a curve has none.</summary>
    public required double[][] CurveKnots { get; init; }

    public required DateGrid Dates { get; init; }

    /// <summary>The first cell in which a stay was at risk.</summary>
    public required int FirstCell { get; init; }

    /// <summary>The last such cell.</summary>
    public required int LastCell { get; init; }

    public required SeriesTable Series { get; init; }

    public required IReadOnlySet<DateOnly> Holidays { get; init; }

    public TimeGrid Grid => Dates.Grid;

    /// <summary>Whether any term goes by the clock that subjects share. Stays are then measured in its cells.</summary>
    public bool HasDates => Cycles.Length > 0 || Offers(ContextTerms.Drift) || Series.Columns.Length > 0 || Holidays.Count > 0;

    public bool Offers(ContextTerms family) => Offered.HasFlag(family);

    /// <summary>The prior of a family's term, which unless it was named must earn its place.</summary>
    public TermPrior PriorOf(ContextTerms family, double scale) =>
        new(scale) { MinEvidence = Named.HasFlag(family) ? null : Priors.MinEvidenceOfOffered };
}

/// <summary>A cycle of the calendar.</summary>
internal enum Cycle
{
    Hour,
    Weekday,
    Month,
}
