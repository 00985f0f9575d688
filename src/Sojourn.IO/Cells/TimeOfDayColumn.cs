using System.Text;
using Sojourn.Diagnostics;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Cells;

/// <summary>A column of times of day, and what a plain number in it means.</summary>
internal sealed record TimeOfDayColumn(Column Column, TimeOfDayColumn.Form Numbers)
{
    private const int HoursPerDay = 24;

    /// <summary>Databases and spreadsheets that have no type for a time of day put it on one of these days.</summary>
    private static readonly byte[][] EmptyDays =
    [
        .. new[] { "1899-12-30", "1899-12-31", "1900-01-01", "1904-01-01", "1970-01-01" }.Select(Encoding.ASCII.GetBytes),
    ];

    public enum Form
    {
        /// <summary>The cells are like 18:30, and a plain number must have four or six digits.</summary>
        Text,

        /// <summary>As <see cref="Text"/>, after a date that means nothing.</summary>
        OnEmptyDay,

        Hours,

        /// <summary>As in 1830, and 630 for 06:30.</summary>
        HoursAndMinutes,

        /// <summary>As in 183005, and 630 for 00:06:30.</summary>
        HoursMinutesAndSeconds,

        /// <summary>A spreadsheet's share of a day.</summary>
        Fraction,
    }

    /// <summary>Whether the cells could mean something else, so that they are times of day only beside a date.</summary>
    public bool NeedsDateToTell => Numbers != Form.Text;

    /// <summary>The column as times of day, or null if its first cells are none. Numbers count only under a name that says so.</summary>
    public static TimeOfDayColumn? Of(Header header, Column column, TimeFormat format)
    {
        string[] cells = [.. header.Values(column).Where(cell => !MissingCells.IsMissing(cell))];
        int CountIn(Form form, Func<string, bool> isOfForm) =>
            cells.Count(cell => isOfForm(cell) && new TimeOfDayColumn(column, form).Parse(Encoding.UTF8.GetBytes(cell)).IsDate);

        if (2 * CountIn(Form.Text, cell => !NumberText.LooksLikeNumber(cell) && IsClockText(cell)) > cells.Length)
        {
            return new TimeOfDayColumn(column, Form.Text);
        }

        var name = new ColumnWords(header.NameOf(column));
        int longCells = cells.Count(cell => cell.Length > 4 && cell.All(char.IsAsciiDigit));
        Form form = longCells > 1 || 2 * longCells >= cells.Length ? Form.HoursMinutesAndSeconds : Form.HoursAndMinutes;
        if (cells.Any(DateText.LooksLikeDate))
        {
            form = Form.OnEmptyDay;
        }
        else if (format.Epoch is { IsUtc: false } && cells.Any(cell => cell.Contains('.') || cell.Contains(',')))
        {
            form = Form.Fraction;
        }
        else if (name.SaysHour ? !AreMostlyLong(cells) : !AreMostlyLong(Array.FindAll(cells, cell => cell != "0")))
        {
            form = Form.Hours;
        }

        bool isNamedSo = form == Form.Hours ? name.SaysHour : name.SaysClock && !name.MayBeHeartRate;
        bool fits = isNamedSo && NumericDates.AreNearlyAll(CountIn(form, _ => true), cells.Length);
        return fits ? new TimeOfDayColumn(column, form) : null;
    }

    /// <summary>The seconds since midnight, with any offset that the cell gives.</summary>
    public DateReading Parse(ReadOnlySpan<byte> cell)
    {
        if (Numbers == Form.OnEmptyDay)
        {
            foreach (byte[] day in EmptyDays)
            {
                if (cell.StartsWith(day))
                {
                    return cell.Length == day.Length ? new DateReading(0) : ParseText(cell[day.Length..]);
                }
            }

            return cell.IndexOf((byte)':') is 1 or 2 ? ParseText(cell) : DateReading.None;
        }

        if (Numbers == Form.Fraction && NumberText.Parse(Encoding.UTF8.GetString(cell), cell.Contains((byte)',')) is double share)
        {
            return new DateReading(share is >= 0 and <= 1 ? Math.Round(share * Moment.SecondsPerDay, digits: 3) : double.NaN);
        }

        var scanner = new TextScanner(cell.EndsWith(".0"u8) ? cell[..^2] : cell);
        Digits digits = scanner.TakeDigits();
        bool isNumber = digits.Length > 0 && scanner.IsAtEnd && Numbers != Form.Text;
        return isNumber ? new DateReading(SecondsOf(digits)) : ParseText(cell);
    }

    public SojournException Fault(Header header, RowReader row)
    {
        string finding = row[Column].IsEmpty ? "An empty cell" : Words.Quote(row.Text(Column));
        return new SojournException(
            ErrorCode.InvalidValue,
            $"{finding} is not a time of day. Write it as 18:30 or 18:30:05 in column {header.Quoted(Column)}."
        );
    }

    /// <summary>Hours and minutes have three digits or more, except in the first hour of the day.</summary>
    private static bool AreMostlyLong(string[] cells) => 2 * cells.Count(cell => cell.Length > 2) >= Math.Max(cells.Length, 1);

    /// <summary>A text such as 18.03.05 is a date sooner than a time, and 2024-01 is not 20:24 with an offset.</summary>
    private static bool IsClockText(string cell) => cell.Contains(':') || cell.EndsWith("m", StringComparison.OrdinalIgnoreCase);

    private static DateReading ParseText(ReadOnlySpan<byte> cell)
    {
        double seconds = TimeOfDayText.Read(cell, out int? offset);
        return new DateReading(seconds, Offset: offset);
    }

    private double SecondsOf(Digits digits)
    {
        Digits head = digits.WithoutLastPair;
        return Numbers switch
        {
            Form.Hours when digits.Value <= HoursPerDay => TimeOfDayText.SecondsOf(digits.Value, minute: 0, second: 0),
            Form.HoursAndMinutes when digits.Length <= 4 => TimeOfDayText.SecondsOf(head.Value, digits.LastPair, second: 0),
            Form.HoursMinutesAndSeconds => TimeOfDayText.SecondsOf(head.WithoutLastPair.Value, head.LastPair, digits.LastPair),
            _ => double.NaN,
        };
    }
}
