using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>The terms that go by the date, under one course of the series: that of the fit, or a scenario.</summary>
internal sealed class DateAxis(DateTerms terms, ContextScales scales, SeriesTable series) : TimeAxis
{
    public DateTerms Terms => terms;

    public override int LastAlike(int index)
    {
        bool changesWithinPeriod = terms.Cycles.Count > 0 || terms.Holiday is not null || terms.Series.Length > 0;
        return changesWithinPeriod ? index : terms.LastCellOf(terms.PeriodOf(index));
    }

    protected override void Encode(int index, List<Entry> row)
    {
        terms.EncodeCalendar(index, row);
        terms.EncodePeriod(terms.PeriodOf(index), row);
        for (int column = 0; column < terms.Series.Length; column++)
        {
            terms.Series[column].Encode(series.Columns[column].At(scales.Dates.LatestActingIn(index)), row);
        }
    }
}
