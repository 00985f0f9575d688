using System.Globalization;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Time;

/// <summary>
/// Turns times into steps and back. A raw time is in seconds where the data are dated, and in the data's unit otherwise.
/// </summary>
/// <param name="Step">The length of one step.</param>
/// <param name="IsDated">Whether the data's times are dates.</param>
/// <param name="UnitName">What one unit of numeric time is called, such as "day"; or null.</param>
internal sealed record TimeGrid(Duration Step, bool IsDated, string? UnitName = null)
{
    /// <summary>Times and steps must be smaller than this.</summary>
    public const double MaxTime = 1e200;

    /// <summary>A step must be longer than this.</summary>
    public const double MinStep = 1e-200;

    public const int MonthsPerYear = 12;

    /// <summary>Added to a number of steps, so that an exact half is rounded up even if its computation fell just short.</summary>
    private const double Nudge = 1e-9;

    /// <summary>A bound on the rounding error of a difference of two times, relative to the later one.</summary>
    private const double RelativeError = 4e-16;

    /// <summary>A length this near to a whole number of steps does not count as rounded.</summary>
    private const double WholeStepTolerance = 1e-6;

    /// <summary>The same for steps of months or years, in days. The ends of months differ by up to three.</summary>
    private const int CalendarToleranceDays = 4;

    /// <summary>Plain numbers with a step of 1.</summary>
    public static readonly TimeGrid Unit = new(1, IsDated: false);

    private readonly double rawStep = IsDated ? Step.Seconds : Step.Value;

    /// <summary>Whether the step is in months or years, which follow the calendar and so vary in length.</summary>
    public bool IsCalendar { get; } = IsDated && Step.Unit >= TimeUnit.Month;

    /// <summary>The zone of the calendar, or null for UTC and where there are no dates. Raw times are in UTC all the same.</summary>
    public Zone? Zone { get; init; }

    /// <summary>The clock on which lengths are measured, or null where all time counts.</summary>
    public WorkingClock? Work { get; private init; }

    /// <summary>How far from a whole number of steps a length may be and still not count as rounded.</summary>
    public double Slack => IsCalendar ? CalendarToleranceDays * Moment.SecondsPerDay / rawStep : WholeStepTolerance;

    /// <summary>The name of the data's unit, such as "day"; or null where it has none.</summary>
    public string? Noun => Step.Unit != TimeUnit.None ? Step.Noun : UnitName;

    /// <summary>Whether steps are counted on the zone's calendar, where a day may have 23 or 25 hours.</summary>
    private bool CountsLocalDays => Zone is not null && Step.Unit >= TimeUnit.Day;

    private int MonthsPerUnit => Step.Unit == TimeUnit.Year ? MonthsPerYear : 1;

    /// <summary>The same grid with lengths in working time, if there are working hours.</summary>
    public TimeGrid InWorkingTime(string? hours, IReadOnlyList<DateOnly> holidays)
    {
        if (hours is not null && (!IsDated || IsCalendar))
        {
            string need = IsDated ? "a step of weeks or less" : "times that are dates";
            throw new SojournException(ErrorCode.InvalidOption, $"{Option.WorkingHours} needs {need}. Give those, or leave it out.");
        }

        return hours is null ? this : this with { Work = new WorkingClock(hours, holidays) };
    }

    /// <summary>A grid with another step, and the same clock.</summary>
    public TimeGrid WithStep(Duration step) => new(step, IsDated, UnitName) { Zone = Zone, Work = Work };

    /// <summary>The raw time that counts between two raw times.</summary>
    public double Elapsed(double from, double to) =>
        Work is null ? to - from : Math.CopySign(Work.ReadingAt(ToCalendar(to)) - Work.ReadingAt(ToCalendar(from)), to - from);

    /// <summary>A raw length in steps.</summary>
    public double StepsIn(double length) => Work is null ? Between(0, length) : (length / rawStep) + Nudge;

    /// <summary>Whether a dated raw time is the start of a day.</summary>
    public bool IsWholeDay(double raw) => IsDated && ToCalendar(raw) % Moment.SecondsPerDay == 0;

    /// <summary>The same time on the next day.</summary>
    public double NextDay(double raw) => IsDated ? DaysAfter(raw, 1) : raw;

    /// <summary>A raw time as the calendar and the clocks of the zone show it.</summary>
    public double ToCalendar(double raw) => Zone is null ? raw : Zone.ToCalendar(raw);

    /// <summary>The same time of day so many days later.</summary>
    public double DaysAfter(double raw, double days) => days == 0 ? raw : FromCalendar(ToCalendar(raw) + (days * Moment.SecondsPerDay));

    /// <summary>The same day of the month and time of day so many months later.</summary>
    public double MonthsAfter(double raw, int months) =>
        months == 0 && Zone is not null ? raw : FromCalendar(Moment.SecondsOf(Moment.DateOf(ToCalendar(raw)).AddMonths(months)));

    /// <summary>The raw time by which a length in days may be exceeded, as a day on which the clocks go back has an hour more.</summary>
    public double ClockChangeIn(Duration length)
    {
        TimeUnit unit = length.Unit == TimeUnit.None ? Step.Unit : length.Unit;
        return Zone is not null && unit >= TimeUnit.Day && length.Value >= 1 ? new Duration(1, TimeUnit.Hour).Seconds : 0;
    }

    /// <summary>The step that most data have: a day for dates, and otherwise 1.</summary>
    public static Duration UsualStep(bool isDated) => isDated ? new Duration(1, TimeUnit.Day) : 1;

    /// <summary>The grid for times of some kind. It refuses a step that does not fit them, and without one takes the usual step.</summary>
    public static TimeGrid For(TimeKind times, Duration? requestedStep, string? timeZone)
    {
        bool isDated = times == TimeKind.Date;
        Zone? zone = Zone.Find(timeZone);

        // Until a step has been chosen for them, lengths are read in seconds.
        Duration step = requestedStep ?? (times == TimeKind.Length ? new Duration(1, TimeUnit.Second) : UsualStep(isDated));
        if (step.Value is not (> MinStep and < MaxTime))
        {
            throw InvalidLength(Option.Step, step, "must be above zero.");
        }

        if (isDated && step.Unit == TimeUnit.None)
        {
            throw InvalidLength(Option.Step, step, "needs a unit, as the times are dates: 1d, 12h, 15min, 1w or 1mo, say.");
        }

        if (times == TimeKind.Length && step.Unit == TimeUnit.None)
        {
            throw InvalidLength(Option.Step, step, "needs a unit, as the lengths have theirs: 1d, 12h, 15min or 30s, say.");
        }

        if (times == TimeKind.Number && step.Unit != TimeUnit.None)
        {
            throw InvalidLength(Option.Step, step, "has a unit, but the times are plain numbers. Give it as a number in their unit.");
        }

        return new TimeGrid(step, isDated) { Zone = isDated ? zone : null };
    }

    public static double RoundHalfUp(double steps) => Math.Floor(steps + 0.5);

    /// <summary>The steps between two raw times, unrounded, and nudged past the rounding error of their difference.</summary>
    public double Between(double from, double to)
    {
        if (Work is not null)
        {
            return (Elapsed(from, to) / Work.SecondsIn(Step)) + Nudge;
        }

        if (CountsLocalDays)
        {
            // Where the clocks go back, the later time may read earlier.
            double localTo = ToCalendar(to);
            double localFrom = ToCalendar(from);
            to = to >= from ? Math.Max(localTo, localFrom) : localTo;
            from = localFrom;
        }

        if (IsCalendar)
        {
            double months = MonthOf(to) - MonthOf(from);
            return (months / (Step.Value * MonthsPerUnit)) + Nudge;
        }

        double length = to - from + (RelativeError * Math.Abs(to));
        return (length / rawStep) + Nudge;
    }

    /// <summary>The raw time some steps after another.</summary>
    public double After(double raw, double steps)
    {
        if (Work is not null)
        {
            return FromCalendar(Work.TimeOf(Work.ReadingAt(ToCalendar(raw)) + (steps * Work.SecondsIn(Step))));
        }

        double months = steps * Step.Value * MonthsPerUnit;
        if (IsCalendar && months == Math.Round(months))
        {
            return MonthsAfter(raw, (int)months);
        }

        if (CountsLocalDays)
        {
            return WithoutRoundingError(DaysAfter(raw, steps * rawStep / Moment.SecondsPerDay));
        }

        return WithoutRoundingError(raw + (steps * rawStep));
    }

    /// <summary>A user's length of time in the unit of raw times. All time counts, whatever the working hours.</summary>
    public double ToRaw(Duration length, Option option) => InCalendarUnits(length, option) * rawStep / Step.Value;

    /// <summary>The raw value of a user's moment, which must be of the same kind as the data's times.</summary>
    public double ToRaw(Moment moment, Option option)
    {
        if (moment.IsDate != IsDated || !double.IsFinite(moment.Value))
        {
            string form = IsDated ? "a date, such as 2024-12-31" : "a plain number";
            throw new SojournException(ErrorCode.InvalidOption, $"{option} {moment} does not fit the data's times. Give it as {form}.");
        }

        return moment.IsLocal ? FromCalendar(moment.Value) : moment.Value;
    }

    /// <summary>The length of one step in the unit of raw times.</summary>
    public double StepInRawTime() => ToRaw(Step, Option.Step);

    /// <summary>A user's length of time in the data's unit.</summary>
    public double InDataUnit(Duration length, Option option)
    {
        double units = InCalendarUnits(length, option);
        return Work is null || length.Unit == TimeUnit.None ? units : Work.SecondsIn(length) / Work.SecondsIn(Step with { Value = 1 });
    }

    /// <summary>A user's length of time in whole steps, with a note where that rounds it.</summary>
    public int Steps(Duration length, Option option, int limit, List<Note> notes)
    {
        double exact = InDataUnit(length, option) / Step.Value;
        double steps = RoundHalfUp(exact + Nudge);
        if (steps > limit)
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{option} {length} is {Words.Count(steps, "step")} of {InWords(1)}, and the limit is {Words.Rounded(limit)}. "
                    + $"Is it in the data's unit? If so, use a larger {Option.Step}."
            );
        }

        if (Math.Abs(steps - exact) > WholeStepTolerance)
        {
            notes.Add(new Note(NoteCode.LengthRounded, $"{option} {length} was rounded to {InWords(steps)}, a whole number of steps."));
        }

        return (int)steps;
    }

    /// <summary>A number of steps as a length in the data's unit.</summary>
    public double Time(double steps)
    {
        double time = steps * Step.Value;
        bool isWholeStep = Step.Value == Math.Round(Step.Value);
        return isWholeStep ? time : WithoutRoundingError(time);
    }

    /// <summary>A number of steps as a length in words, such as "5 days".</summary>
    /// <param name="steps">The number of steps.</param>
    /// <param name="unnamed">What to call a unit that has no name. Without it, the number stands alone.</param>
    public string InWords(double steps, string? unnamed = null) => Length(Time(steps), unnamed, exactly: true);

    /// <inheritdoc cref="LengthWords.Of"/>
    public string Length(double time, string? unnamed = null, bool exactly = false) => LengthWords.Of(this, time, unnamed, exactly);

    /// <summary>A raw time in words: "2024-01-31", "day 12" or "time 12".</summary>
    public string When(double raw) => IsDated ? At(raw).ToString() : $"{Noun ?? "time"} {Words.Number(raw)}";

    public Moment At(double raw) => new(raw, IsDated) { ShownIn = Zone };

    /// <summary>Keeps 15 digits, which makes 3 × 0.1 the 0.3 that a user expects.</summary>
    private static double WithoutRoundingError(double value) =>
        double.Parse(value.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>A date as a count of months, with the share of its own month that has passed as the fraction.</summary>
    private static double MonthOf(double seconds)
    {
        DateTime date = Moment.DateOf(seconds);
        (int year, int month, int day) = date;
        double daysPassed = day - 1 + date.TimeOfDay.TotalDays;
        return (year * MonthsPerYear) + month + (daysPassed / DateTime.DaysInMonth(year, month));
    }

    private static SojournException InvalidLength(Option option, Duration length, string problem) =>
        new(ErrorCode.InvalidOption, $"{option} {length} {problem}");

    private double FromCalendar(double local) => Zone is null ? local : Zone.ToUtc(local);

    private double InCalendarUnits(Duration length, Option option)
    {
        if (!double.IsFinite(length.Value) || length.Value < 0)
        {
            throw InvalidLength(option, length, "must be a length of time of zero or more.");
        }

        if (length.Unit == TimeUnit.None || length.Unit == Step.Unit)
        {
            return length.Value;
        }

        if (Duration.UnitCalled(Noun) is not TimeUnit unit)
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{option} {length} has a unit, but the times here are plain numbers. "
                    + $"Give it as a number in their unit, or name that with {Option.UnitName}."
            );
        }

        return length.In(unit);
    }
}
