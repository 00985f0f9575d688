using System.Text;
using Sojourn.Diagnostics;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Cells;

/// <summary>Settles from a whole column whether its dates have the day, the month or the year first.</summary>
internal static class DateOrderFinder
{
    /// <summary>Reads ahead until only one order fits, and refuses the column if several fit to its end and disagree.</summary>
    /// <returns>The order, or <see cref="DateOrder.None"/> if no date fits any.</returns>
    public static DateOrder Find(Header header, Column[] columns)
    {
        // The year is tried first by giving no order, which allows that only between dashes.
        DateOrder[] candidates = [DateOrder.Dmy, DateOrder.Mdy, DateOrder.None];
        ColumnCell? firstDoubtful = null;
        bool anyDateFits = false;
        foreach (ColumnCell cell in header.Scan(columns))
        {
            List<Reading> readings = ReadingsOf(cell.Text, candidates);
            if (readings.Count == 0)
            {
                // A cell that is no date says nothing of the order. It is refused when its row is read.
                continue;
            }

            anyDateFits = true;
            candidates = [.. readings.Select(reading => reading.Order)];
            if (candidates.Length == 1)
            {
                return Settled(candidates[0]);
            }

            if (readings.Exists(reading => reading.Seconds != readings[0].Seconds))
            {
                firstDoubtful ??= cell;
            }
        }

        if (firstDoubtful is ColumnCell doubtful)
        {
            throw Ambiguous(doubtful.Text).At(header.Table.Describe(doubtful.Line));
        }

        return anyDateFits ? Settled(candidates[0]) : DateOrder.None;
    }

    private static DateOrder Settled(DateOrder candidate) => candidate == DateOrder.None ? DateOrder.Ymd : candidate;

    /// <summary>What a cell means in each order in which it is a date.</summary>
    private static List<Reading> ReadingsOf(string cell, DateOrder[] orders)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(cell);
        var readings = new List<Reading>();
        foreach (DateOrder order in orders)
        {
            DateReading date = DateText.Read(bytes, order);
            if (date.IsDate)
            {
                readings.Add(new Reading(order, date.Seconds));
            }
        }

        return readings;
    }

    private static SojournException Ambiguous(string date) =>
        new(
            ErrorCode.AmbiguousValue,
            $"the date {Words.Quote(date)} can be read in more than one order, and so can every other. "
                + $"Say which with {Option.DateFormat.Set("dmy")} (day first), mdy (month first) or ymd."
        );

    private readonly record struct Reading(DateOrder Order, double Seconds);
}
