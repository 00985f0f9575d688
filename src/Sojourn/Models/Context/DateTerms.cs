using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>The terms that go by the date: the calendar, drift and shocks, and the series.</summary>
internal sealed class DateTerms
{
    /// <summary>The data are cut into at most about so many periods, each with a shock of its own.</summary>
    private const int MaxPeriods = 100;

    private const int MaxDriftKnots = 25;

    private readonly ContextScales scales;

    public DateTerms(TermList terms, ContextScales scales)
    {
        this.scales = scales;
        foreach (Cycle cycle in scales.Cycles)
        {
            TermPrior prior = scales.PriorOf(ContextTerms.Calendar, Priors.Cycle);
            Cycles[cycle] = cycle switch
            {
                // Opening hours begin and end sharply, and one day of the week says little of the next.
                Cycle.Hour => terms.AddRandomWalk(24, prior with { HasHeavyTails = true }, isCyclic: true),
                Cycle.Weekday => terms.AddIndependent(7, prior),
                _ => terms.AddRandomWalk(12, prior, isCyclic: true),
            };
        }

        Holiday = scales.Holidays.Count > 0 ? terms.AddIndependent(1, Priors.Holiday) : null;

        // A period is a whole number of days, where steps are shorter.
        int cells = Math.Max(1, scales.LastCell - scales.FirstCell + 1);
        int cellsPerDay = scales.Grid.IsDated ? Math.Max(1, (int)Math.Round(Moment.SecondsPerDay / scales.Grid.Step.Seconds)) : 1;
        PeriodLength = cellsPerDay * (int)Math.Ceiling((double)cells / cellsPerDay / MaxPeriods);
        PeriodCount = (cells + PeriodLength - 1) / PeriodLength;
        if (scales.Offers(ContextTerms.Drift) && PeriodCount > 1)
        {
            Drift = terms.AddRandomWalk(Math.Min(PeriodCount, MaxDriftKnots), scales.PriorOf(ContextTerms.Drift, Priors.Drift));
            Shocks = terms.AddIndependent(PeriodCount, scales.PriorOf(ContextTerms.Drift, Priors.Shocks));
        }

        Series = Array.ConvertAll(scales.Series.Columns, column => new SeriesTerms(terms, column, scales));
    }

    public Dictionary<Cycle, PenalisedTerm> Cycles { get; } = [];

    public PenalisedTerm? Holiday { get; }

    public PenalisedTerm? Drift { get; }

    public PenalisedTerm? Shocks { get; }

    public SeriesTerms[] Series { get; }

    /// <summary>The cells of one period. The last period ends with the data.</summary>
    public int PeriodLength { get; }

    public int PeriodCount { get; }

    /// <summary>How far the drift's random walk goes in one period, in knots.</summary>
    public double KnotsPerPeriod => (Drift!.Count - 1.0) / (PeriodCount - 1);

    /// <summary>The period of a cell, which is <see cref="PeriodCount"/> or more after the data.</summary>
    public int PeriodOf(int cell) => PeriodCount + (int)Math.Floor((cell - scales.LastCell - 1.0) / PeriodLength);

    public int LastCellOf(int period) => scales.LastCell + ((period + 1 - PeriodCount) * PeriodLength);

    /// <summary>Adds the entries of drift and shocks. What is new after the data is no coefficient, and each draw adds it.</summary>
    public void EncodePeriod(int period, List<Entry> row)
    {
        Drift?.Interpolate(row, period * KnotsPerPeriod);
        if (Shocks is not null && period >= 0 && period < PeriodCount)
        {
            row.Add(Shocks.At(period));
        }
    }

    public void EncodeCalendar(int cell, List<Entry> row)
    {
        if (Cycles.Count == 0 && Holiday is null)
        {
            return;
        }

        DateTime local = Moment.DateOf(scales.Grid.ToCalendar(scales.Dates.TimeOf(cell)));
        foreach ((Cycle cycle, PenalisedTerm term) in Cycles)
        {
            row.Add(term.At(PlaceIn(cycle, local)));
        }

        if (Holiday is not null && scales.Holidays.Contains(DateOnly.FromDateTime(local)))
        {
            row.Add(Holiday.At(0));
        }
    }

    private static int PlaceIn(Cycle cycle, DateTime local) =>
        cycle switch
        {
            Cycle.Hour => local.Hour,
            Cycle.Weekday => ((int)local.DayOfWeek + 6) % 7,
            _ => local.Month - 1,
        };
}
