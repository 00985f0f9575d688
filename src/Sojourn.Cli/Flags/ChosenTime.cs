using Sojourn.Diagnostics;
using Sojourn.IO.Cells;
using Sojourn.Time;

namespace Sojourn.Cli.Flags;

/// <summary>A time at which an answer is wanted: either a length from time 0, or a date.</summary>
internal readonly record struct ChosenTime(Duration? Length, Moment? Date)
{
    public static ChosenTime Parse(string text, string? dateFormat)
    {
        // A plain number may be a date too, where the data's dates are written as numbers.
        bool hasUnit = text is [>= '0' and <= '9', ..] && char.IsAsciiLetter(text[^1]) && text.AsSpan().IndexOfAny(":/-") < 0;
        if (hasUnit)
        {
            return new ChosenTime(Duration.Parse(text), Date: null);
        }

        Moment moment = TimeFormat.ParseMoment(text, dateFormat);
        return moment.IsDate ? new ChosenTime(Length: null, moment) : new ChosenTime(moment.Value, Date: null);
    }

    /// <summary>The whole steps from time 0, which are negative for a time that has passed.</summary>
    /// <param name="grid">The model's steps.</param>
    /// <param name="timeZero">The raw time of time 0.</param>
    /// <param name="notes">Receives a note if a length is rounded.</param>
    public int StepsFrom(TimeGrid grid, double timeZero, List<Note> notes)
    {
        if (Date is Moment date)
        {
            double steps = TimeGrid.RoundHalfUp(grid.Between(timeZero, grid.ToRaw(date, Option.At)));
            return steps < 0 ? -1 : grid.Steps(grid.Time(steps), Option.At, Limits.MaxHorizonSteps, notes);
        }

        return Length!.Value.Value < 0 ? -1 : grid.Steps(Length.Value, Option.At, Limits.MaxHorizonSteps, notes);
    }
}
