using System.Globalization;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Time;

/// <summary>
/// Turns times into steps and back. A raw time is in seconds where the data are dated, and in the data's unit otherwise.
/// </summary>
internal sealed record TimeGrid(Duration Step, bool IsDated, string? UnitName = null)
{
    public static readonly TimeGrid Unit = new(1, IsDated: false);

    private readonly double rawStep = IsDated ? Step.Seconds : Step.Value;

    public bool IsCalendar { get; } = IsDated && Step.Unit >= TimeUnit.Month;

    /// <summary>How far from a whole number of steps a length may be and still not count as rounded. Month ends differ by days.</summary>
    public double Slack => IsCalendar ? 4 * Moment.SecondsPerDay / rawStep : 1e-6;

    /// <summary>The steps between two raw times, unrounded, and nudged past the rounding error of their difference.</summary>
    public double Between(double from, double to) =>
        IsCalendar
            ? ((MonthOf(to) - MonthOf(from)) / (Step.Value * (Step.Unit == TimeUnit.Year ? 12 : 1))) + 1e-9
            : ((to - from + (4e-16 * Math.Abs(to))) / rawStep) + 1e-9;

    /// <summary>The raw time some steps after another.</summary>
    public double After(double raw, int steps) =>
        IsCalendar && steps * Step.Value * (Step.Unit == TimeUnit.Year ? 12 : 1) is double months && months == Math.Round(months)
            ? Moment.SecondsOf(Moment.DateOf(raw).AddMonths((int)months))
            : double.Parse((raw + (steps * rawStep)).ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public static double RoundHalfUp(double steps) => Math.Floor(steps + 0.5);

    /// <summary>A user's length of time in the unit of raw times.</summary>
    public double ToRaw(Duration length, Option option) => Units(length, option) * rawStep / Step.Value;

    /// <summary>A user's length of time in whole steps, with a note where that rounds it.</summary>
    public int Steps(Duration length, Option option, int limit, List<Note> notes)
    {
        double exact = Units(length, option) / Step.Value;
        double steps = RoundHalfUp(exact + 1e-9);
        if (steps > limit)
        {
            throw new SojournException(
                ErrorCode.InvalidOption, $"{option} {length} is {Words.Count(steps, "step")} of {InWords(1)}, and the limit is {Words.Rounded(limit)}. "
                    + $"Is it in the data's unit? If so, use a larger {Option.Step}."
            );
        }

        if (Math.Abs(steps - exact) > 1e-6)
        {
            notes.Add(new Note(NoteCode.LengthRounded, $"{option} {length} was rounded to {InWords(steps)}, a whole number of steps."));
        }

        return (int)steps;
    }

    /// <summary>A number of steps in the data's unit, without the digits that 3 × 0.1 would add.</summary>
    public double Time(double steps) =>
        Step.Value == Math.Round(Step.Value)
            ? steps * Step.Value
            : double.Parse((steps * Step.Value).ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>"day", or null where the data's unit has no name.</summary>
    public string? Noun => Step.Unit != TimeUnit.None ? Step.Noun : UnitName;

    /// <summary>"5 days"; where the unit has no name, the bare number or else the stand-in given.</summary>
    public string InWords(double steps, string? unnamed = null) => Length(Time(steps), unnamed, exactly: true);

    /// <summary>The same for a length in the data's unit, by default to three digits.</summary>
    public string Length(double time, string? unnamed = null, bool exactly = false) =>
        (exactly && time != Math.Round(time) ? Words.Number(time) : Words.Rounded(time))
        + ((Noun ?? unnamed) is string noun ? $" {noun}{(time == 1 ? "" : "s")}" : "");

    /// <summary>"2024-01-31", "day 12" or "time 12".</summary>
    public string When(double raw) => IsDated ? At(raw).ToString() : $"{Noun ?? "time"} {Words.Number(raw)}";

    public Moment At(double raw) => new(raw, IsDated);

    /// <summary>The raw value of a user's moment, which must be of the same kind as the data's times.</summary>
    public double ToRaw(Moment moment, Option option) =>
        moment.IsDate == IsDated && double.IsFinite(moment.Value)
            ? moment.Value
            : throw new SojournException(
                ErrorCode.InvalidOption, $"{option} {moment} does not fit the data's times. Give it as {(IsDated ? "a date, such as 2024-12-31" : "a plain number")}."
            );

    private double Units(Duration length, Option option)
    {
        if (!(length.Value >= 0) || double.IsInfinity(length.Value))
        {
            throw new SojournException(ErrorCode.InvalidOption, $"{option} {length} must be a length of time of zero or more.");
        }

        if (length.Unit == TimeUnit.None || length.Unit == Step.Unit)
        {
            return length.Value;
        }

        return Duration.UnitCalled(Noun) is TimeUnit unit
            ? length.In(unit)
            : throw new SojournException(
                ErrorCode.InvalidOption, $"{option} {length} has a unit, but the times here are plain numbers. Give it as a number in their unit, or name that with {Option.UnitName}."
            );
    }

    private static double MonthOf(double seconds)
    {
        DateTime date = Moment.DateOf(seconds);
        (int year, int month, int day) = date;
        return (year * 12) + month + ((day - 1 + date.TimeOfDay.TotalDays) / DateTime.DaysInMonth(year, month));
    }
}
