using Sojourn.Smoothing;
using Sojourn.Time;

namespace Sojourn.Questions;

/// <summary>The terms of the log rate of arrival: the present level, the calendar, and a random walk back from the present.</summary>
internal sealed class ArrivalDesign
{
    /// <summary>A cycle of the calendar is used where the data span so many turns of it.</summary>
    private const int MinTurns = 3;

    /// <summary>
    /// The walk's knots are a period apart at first, and then this share of their age, for the distant past matters little.
    /// </summary>
    private const double KnotSpacing = 0.1;

    private const double DaysPerYear = 365;

    private static readonly TermPrior LevelPrior = TermPrior.Fixed(3);
    private static readonly TermPrior CyclePrior = new(0.15);
    private static readonly TermPrior HolidayPrior = TermPrior.Fixed(1.5);

    /// <summary>The change of the log rate in one period, around which it is learned.</summary>
    private static readonly TermPrior DriftPrior = new(0.01);

    private readonly DateGrid dates;
    private readonly int lastCell;
    private readonly HashSet<DateOnly> holidays;
    private readonly List<double> knots = [0];
    private readonly PenalisedTerm level;
    private readonly PenalisedTerm? hour;
    private readonly PenalisedTerm? weekday;
    private readonly PenalisedTerm? month;
    private readonly PenalisedTerm? holiday;

    public ArrivalDesign(DateGrid dates, int lastCell, int cellCount, IEnumerable<DateOnly> holidays)
    {
        this.dates = dates;
        this.lastCell = lastCell;
        this.holidays = [.. holidays];
        CellsPerPeriod = CellsPerPeriodOf(dates.Grid);
        level = Terms.AddIndependent(1, LevelPrior);
        while (knots[^1] < cellCount / CellsPerPeriod)
        {
            knots.Add(knots[^1] + Math.Max(1, KnotSpacing * knots[^1]));
        }

        Drift = Terms.AddIndependent(knots.Count - 1, DriftPrior);
        if (!dates.Grid.IsDated)
        {
            return;
        }

        double daysPerCell = dates.Grid.StepInRawTime() / Moment.SecondsPerDay;
        double days = cellCount * daysPerCell;
        hour =
            daysPerCell < 1 && days >= MinTurns ? Terms.AddRandomWalk(24, CyclePrior with { HasHeavyTails = true }, isCyclic: true) : null;
        weekday = daysPerCell <= 1 && days >= MinTurns * 7 ? Terms.AddIndependent(7, CyclePrior) : null;
        bool showsMonths = daysPerCell <= 31 && days >= MinTurns * DaysPerYear;
        month = showsMonths ? Terms.AddRandomWalk(12, CyclePrior with { MinEvidence = 1 }, isCyclic: true) : null;
        holiday = daysPerCell <= 1 && this.holidays.Count > 0 ? Terms.AddIndependent(1, HolidayPrior) : null;
    }

    public TermList Terms { get; } = new();

    /// <summary>The walk's steps between knots, each divided by the root of its periods so that all have one scale.</summary>
    public PenalisedTerm Drift { get; }

    public double CellsPerPeriod { get; }

    /// <summary>The terms of the calendar, with their names in a note.</summary>
    public (PenalisedTerm? Term, string Name)[] Calendar =>
        [(hour, "the hour"), (weekday, "the weekday"), (month, "the month"), (holiday, "holidays")];

    /// <summary>A period is a day where steps are shorter, and otherwise a step.</summary>
    public static double CellsPerPeriodOf(TimeGrid grid) => grid.IsDated ? Math.Max(1, Moment.SecondsPerDay / grid.StepInRawTime()) : 1;

    /// <summary>The entries of a cell. After the data they have no drift, which each draw adds.</summary>
    public Entry[] RowOf(int cell)
    {
        List<Entry> row = [level.At(0)];
        double age = (lastCell - cell) / CellsPerPeriod;
        for (int knot = 0; knot < Drift.Count && knots[knot] < age; knot++)
        {
            double length = knots[knot + 1] - knots[knot];
            row.Add(Drift.At(knot, Math.Min(age - knots[knot], length) / Math.Sqrt(length)));
        }

        if (dates.Grid.IsDated)
        {
            DateTime local = Moment.DateOf(dates.Grid.ToCalendar(dates.TimeOf(cell)));
            PenalisedTerm? dayOff = holidays.Contains(DateOnly.FromDateTime(local)) ? holiday : null;
            Entry?[] entries = [hour?.At(local.Hour), weekday?.At((int)local.DayOfWeek), month?.At(local.Month - 1), dayOff?.At(0)];
            row.AddRange(entries.OfType<Entry>());
        }

        return [.. row];
    }
}
