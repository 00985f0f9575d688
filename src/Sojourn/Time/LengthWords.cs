using Sojourn.Wording;

namespace Sojourn.Time;

/// <summary>Lengths of time for people, who can picture 2 days but not 2,910 minutes.</summary>
internal static class LengthWords
{
    /// <summary>A length is told in the longest unit of which it has at least so many.</summary>
    private const double MinUnits = 2;

    /// <summary>A length in the data's unit in words, such as "5 days".</summary>
    /// <param name="grid">The data's grid.</param>
    /// <param name="time">The length.</param>
    /// <param name="unnamed">What to call a unit that has no name. Without it, the number stands alone.</param>
    /// <param name="exactly">Whether a fraction of the data's unit keeps its digits. Otherwise the number is rounded to three.</param>
    public static string Of(TimeGrid grid, double time, string? unnamed, bool exactly)
    {
        Duration length = Readable(grid, time);
        bool isConverted = length.Unit != grid.Step.Unit;
        bool keepsDigits = exactly && !isConverted && time != Math.Round(time);
        string number = keepsDigits ? Words.Number(time) : Words.Rounded(length.Value);
        if ((isConverted ? length.Noun : grid.Noun ?? unnamed) is not string noun)
        {
            return number;
        }

        string kind = grid.Work is null ? "" : "working ";
        return length.Value == 1 ? $"{number} {kind}{noun}" : $"{number} {kind}{noun}s";
    }

    /// <summary>A length in the data's unit, in the unit in which it is best told.</summary>
    public static Duration Readable(TimeGrid grid, double time)
    {
        // A working day has no fixed number of hours in the reader's mind.
        TimeUnit longest = grid.Work is null ? TimeUnit.Day : TimeUnit.Hour;
        Duration length = grid.Step with { Value = time };
        while (length.Unit != TimeUnit.None && length.Unit < longest)
        {
            // The units are declared in rising order.
            var next = new Duration(length.In(length.Unit + 1), length.Unit + 1);
            if (next.Value < MinUnits)
            {
                break;
            }

            length = next;
        }

        return length;
    }
}
