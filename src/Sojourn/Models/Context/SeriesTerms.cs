using Sojourn.Covariates;
using Sojourn.Diagnostics;
using Sojourn.Smoothing;
using Sojourn.Wording;

namespace Sojourn.Models.Context;

/// <summary>The terms of one column of a series: its standardised value and, where curves are offered, a curve.</summary>
internal sealed class SeriesTerms
{
    /// <summary>The column is standardised on its values in at most so many evenly spaced cells of the data.</summary>
    private const int MaxCellsRead = 2000;

    private readonly double[] knots;

    public SeriesTerms(TermList terms, SeriesColumn column, ContextScales scales)
    {
        double[] values = ValuesInData(column, scales);
        double mean = values.Average();
        double deviation = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
        Min = values.Min();
        Max = values.Max();
        if (Min == Max)
        {
            throw new SojournException(
                ErrorCode.InvalidCovariate,
                $"{Option.Series}: {Words.Quote(column.Name)} does not change while the data run, so its effect cannot be learned. "
                    + $"Its times run from {scales.Grid.At(column.Times[0])} to {scales.Grid.At(column.Times[^1])}: "
                    + $"are they those of the data?"
            );
        }

        Term = new Term(column.Name, Level: null, mean, deviation);
        knots = scales.Offers(ContextTerms.Curves) ? ContextOffer.Knots(values) : [];
        Linear = terms.AddIndependent(1, Priors.Series);

        // A series has few distinct values, and so its curve must earn its place.
        Curve =
            knots.Length > 0 ? terms.AddRandomWalk(knots.Length, Priors.Curve with { MinEvidence = Priors.MinEvidenceOfOffered }) : null;
    }

    public Term Term { get; }

    /// <summary>The smallest value while the data run.</summary>
    public double Min { get; }

    /// <summary>The largest.</summary>
    public double Max { get; }

    public PenalisedTerm Linear { get; }

    public PenalisedTerm? Curve { get; }

    public void Encode(double value, List<Entry> row)
    {
        row.Add(Linear.At(0, (value - Term.Centre) / Term.Scale));
        Curve?.Interpolate(row, knots, value);
    }

    private static double[] ValuesInData(SeriesColumn column, ContextScales scales)
    {
        int cells = Math.Max(1, scales.LastCell - scales.FirstCell + 1);
        int count = Math.Min(cells, MaxCellsRead);
        int CellAt(int index) => scales.FirstCell + (int)((long)index * cells / count);
        return [.. Enumerable.Range(0, count).Select(index => column.At(scales.Dates.LatestActingIn(CellAt(index))))];
    }
}
