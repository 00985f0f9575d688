using System.Text;
using Sojourn.Diagnostics;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Cells;

/// <summary>Settles from a whole column whether the two digits in cells such as Mar-24 and 12-Mar are years or days.</summary>
/// <param name="AreYears">Whether they are years. If not, a few such cells lie among full dates, and each is a fault.</param>
/// <param name="Warning">Says so where they could as well be days.</param>
internal sealed record ShortYears(bool AreYears, Note? Warning = null)
{
    private const int MaxDay = 31;
    private const int MonthsPerYear = 12;

    /// <summary>Where every month occurs, days would take more values than this.</summary>
    private const int MaxYearsOfMonths = 20;

    /// <summary>Whether a cell is written as spreadsheets and SAS write a month: Mar-24 or MAR24.</summary>
    public static bool IsUsualMonth(string cell) => char.IsAsciiLetter(cell[0]) && !cell.Contains(' ', StringComparison.Ordinal);

    public static ShortYears Of(Header header, Column[] columns)
    {
        var numbers = new HashSet<int>();
        var months = new HashSet<int>();
        ColumnCell first = default;
        long lead = 0;
        foreach (ColumnCell cell in header.Scan(columns))
        {
            DateReading date = DateText.Read(Encoding.UTF8.GetBytes(cell.Text), DateOrder.Dmy);
            if (date is { IsDate: true, MayLackYear: true })
            {
                DateTime month = Moment.DateOf(date.Seconds);
                first = numbers.Count == 0 ? cell : first;
                numbers.Add(month.Year % 100);
                months.Add(month.Month);
                lead++;
            }
            else if (date.IsDate || date.NeededOrder)
            {
                lead--;
            }
        }

        if (lead <= 0 || LookLikeYears(numbers, months.Count))
        {
            return new ShortYears(AreYears: lead > 0);
        }

        InputPlace place = header.Table.Describe(first.Line);
        if (!IsUsualMonth(first.Text))
        {
            string pattern = char.IsAsciiDigit(first.Text[0]) ? "yy-MMM" : "MMM yy";
            throw new SojournException(
                ErrorCode.AmbiguousValue,
                $"the date {Words.Quote(first.Text)} seems to be a day and a month with no year. Export the dates with their years. "
                    + $"If the number is the year, give a pattern such as {Option.DateFormat.Set(pattern)}."
            ).At(place);
        }

        Message text =
            $"Took the number in dates such as {Words.Quote(first.Text)} as the year. If it is the day, export the dates with "
            + $"their years. If it is the year, {Option.DateFormat.Set("MMM-yy")} says so.";
        return new ShortYears(AreYears: true, new Note(NoteCode.DateFormat, text, isWarning: true) { Place = place });
    }

    /// <summary>Monthly data pass through the months of a few years in a row.</summary>
    private static bool LookLikeYears(HashSet<int> numbers, int months)
    {
        bool anyIsNoDay = numbers.Min() == 0 || numbers.Max() > MaxDay;
        bool areConsecutive = numbers.Max() - numbers.Min() < numbers.Count;
        bool areFew = numbers.Count < months || (months == MonthsPerYear && numbers.Count <= MaxYearsOfMonths);
        return anyIsNoDay || (areConsecutive && areFew);
    }
}
