using System.Globalization;
using System.Text;
using static Sojourn.IO.Cells.DateField;

namespace Sojourn.IO.Cells;

/// <summary>A pattern such as dd/mm/yyyy or %d.%m.%Y, and the reading of cells by it.</summary>
internal sealed class DatePattern
{
    private const int FieldCount = (int)Offset + 1;
    private const int DaysPerWeek = 7;

    private readonly PatternToken[] tokens;

    /// <summary>The digits of a whole cell, where the pattern has only numbers; otherwise 0.</summary>
    private readonly int compactWidth;

    private DatePattern(string text, PatternToken[] tokens)
    {
        Text = text;
        this.tokens = tokens;
        compactWidth = tokens.All(token => token.Width > 0) ? tokens.Sum(token => token.Width) : 0;
        int year = PlaceOf(Year, ShortYear);
        int month = PlaceOf(Month, MonthName);
        int day = PlaceOf(Day);
        HasYear = year >= 0;
        StartsWithFullYear = tokens is [{ Field: Year }, ..];
        PutsDayBetweenYearAndMonth = HasYear && year < day && day < month;
        if (month < 0 || day < 0 || PutsDayBetweenYearAndMonth)
        {
            return;
        }

        DateOrder withYearLast = day < month ? DateOrder.Dmy : DateOrder.Mdy;
        Order = HasYear && year < month ? DateOrder.Ymd : withYearLast;
    }

    /// <summary>The pattern as it was written.</summary>
    public string Text { get; }

    /// <summary>The order of the day, the month and the year, where it has the first two in a usual order.</summary>
    public DateOrder Order { get; }

    public bool HasYear { get; }

    public bool StartsWithFullYear { get; }

    public bool PutsDayBetweenYearAndMonth { get; }

    /// <summary>Whether it has nothing between its numbers.</summary>
    public bool IsCompact => compactWidth > 0;

    /// <returns>The pattern, or null if it has an unknown code or parts that make no date.</returns>
    public static DatePattern? Parse(string text) =>
        PatternParser.Parse(text) is PatternToken[] tokens && AreCoherent(tokens) ? new DatePattern(text, tokens) : null;

    /// <summary>One of the patterns that Sojourn itself tries.</summary>
    public static DatePattern Known(string text)
    {
        if (Parse(text) is not DatePattern pattern)
        {
            throw new ArgumentException("The pattern is faulty.", nameof(text));
        }

        return pattern;
    }

    public DateReading Read(ReadOnlySpan<byte> cell)
    {
        if (!IsCompact)
        {
            return Match(cell);
        }

        // A program that takes such dates for numbers may add a decimal point, and drops a leading zero.
        cell = cell.EndsWith(".0"u8) ? cell[..^2] : cell;
        if (cell.Length != compactWidth - 1 || StartsWithFullYear)
        {
            return cell.Length == compactWidth ? Match(cell) : DateReading.None;
        }

        Span<byte> padded = stackalloc byte[compactWidth];
        padded[0] = (byte)'0';
        cell.CopyTo(padded[1..]);
        return Match(padded);
    }

    /// <summary>No part may come twice, nor without the larger one that it divides.</summary>
    private static bool AreCoherent(PatternToken[] tokens)
    {
        int Count(params DateField[] fields) => tokens.Count(token => fields.Contains(token.Field));

        int months = Count(Month, MonthName);
        int days = Count(Day, DayOfYear, DateField.DayOfWeek);
        bool hasOneDate = Count(Year, ShortYear) <= 1 && months + Count(Quarter, Week, DayOfYear) <= 1 && days <= 1;
        bool daysHaveTheirPeriod = Count(Day) <= months && Count(DateField.DayOfWeek) <= Count(Week);
        bool timeHasItsDay = Count(Second) <= Count(Minute) && Count(Minute, HalfDay) <= 2 * Count(Hour) && Count(Hour) <= days;
        return hasOneDate && daysHaveTheirPeriod && timeHasItsDay && Count(Minute) <= 1 && Count(Year, ShortYear) + months > 0;
    }

    private static bool TryTakeLiteral(byte[] literal, ref TextScanner scanner)
    {
        if (literal is [(byte)' '])
        {
            scanner.Skip(" "u8);
            return true;
        }

        return scanner.TryTake(literal);
    }

    private static double StartOfWeekDay(int year, int week, int day)
    {
        bool exists = year is > 0 and < DateParts.LastYear && week >= 1 && week <= ISOWeek.GetWeeksInYear(year);
        if (!exists || day is < 1 or > DaysPerWeek)
        {
            return double.NaN;
        }

        return Moment.SecondsOf(ISOWeek.ToDateTime(year, week, System.DayOfWeek.Monday).AddDays(day - 1));
    }

    private static double StartOfDay(Digits year, ReadOnlySpan<int> values)
    {
        int ValueOrFirst(int value) => value < 0 ? 1 : value;

        if (values[(int)Week] >= 0)
        {
            return StartOfWeekDay(DateParts.FullYear(year), values[(int)Week], ValueOrFirst(values[(int)DateField.DayOfWeek]));
        }

        int dayOfYear = values[(int)DayOfYear];
        if (dayOfYear >= 0)
        {
            double start = DateParts.StartOf(year, month: 1, day: 1) + ((dayOfYear - 1) * Moment.SecondsPerDay);
            return dayOfYear > 0 && start <= DateParts.StartOf(year, month: 12, day: 31) ? start : double.NaN;
        }

        int quarter = values[(int)Quarter];
        int month = quarter >= 0 ? DateText.FirstMonthOf(quarter) : ValueOrFirst(values[(int)Month]);
        return DateParts.StartOf(year, month, ValueOrFirst(values[(int)Day]));
    }

    private int PlaceOf(params DateField[] fields) => Array.FindIndex(tokens, token => fields.Contains(token.Field));

    private DateReading Match(ReadOnlySpan<byte> cell)
    {
        // By field, and negative for one that the pattern lacks.
        Span<int> values = stackalloc int[FieldCount];
        values.Fill(-1);
        var found = new Found();
        var scanner = new TextScanner(cell);
        for (int index = 0; index < tokens.Length; index++)
        {
            bool fits = tokens[index].Width > 0
                ? TryTakeNumber(index, ref scanner, values, ref found)
                : TryTakeText(tokens[index], ref scanner, values, ref found);
            if (!fits)
            {
                return DateReading.None;
            }
        }

        // Any run of digits has some year in it, so only a likely one shows that the pattern fits.
        if (!scanner.IsAtEnd || (IsCompact && !DateParts.IsLikelyYear(DateParts.FullYear(found.Year))))
        {
            return DateReading.None;
        }

        int hour = Math.Max(values[(int)Hour], 0);
        double second = Math.Max(values[(int)Second], 0) + found.Fraction;
        double time = TimeOfDayText.SecondsOf(hour, Math.Max(values[(int)Minute], 0), second, found.IsAfternoon);
        return new DateReading(StartOfDay(found.Year, values) + time - (found.Offset ?? 0), Offset: found.Offset);
    }

    private bool TryTakeNumber(int index, ref TextScanner scanner, scoped Span<int> values, ref Found found)
    {
        PatternToken token = tokens[index];
        Digits digits = scanner.TakeDigits(token.Width);
        bool touchesNumber = (index > 0 && tokens[index - 1].Width > 0) || (index + 1 < tokens.Length && tokens[index + 1].Width > 0);
        values[(int)token.Field] = digits.Value;
        if (token.Field is Year or ShortYear)
        {
            found.Year = digits;
            return digits.Length == token.Width;
        }

        return digits.Length == token.Width || (digits.Length > 0 && !touchesNumber);
    }

    private static bool TryTakeText(PatternToken token, ref TextScanner scanner, scoped Span<int> values, ref Found found)
    {
        switch (token.Field)
        {
            case MonthName:
                values[(int)Month] = DateText.MonthCalled(scanner.TakeWord()) ?? 0;
                return true;
            case DayName:
                return DateText.IsWeekday(scanner.TakeWord());
            case Fraction:
                scanner.Skip(".,:"u8);
                found.Fraction = TimeOfDayText.AddDecimals(0, ref scanner);
                return true;
            case HalfDay:
                ReadOnlySpan<byte> word = scanner.TakeWord();
                found.IsAfternoon = Ascii.EqualsIgnoreCase(word, "pm") || Ascii.EqualsIgnoreCase(word, "p");
                return found.IsAfternoon == true || Ascii.EqualsIgnoreCase(word, "am") || Ascii.EqualsIgnoreCase(word, "a");
            case Offset:
                return TimeOfDayText.TryTakeOffset(scanner.TakeWord(), ref scanner, out found.Offset);
            default:
                return TryTakeLiteral(token.Text ?? [], ref scanner);
        }
    }

    /// <summary>The parts of a cell that are more than a whole number.</summary>
    private struct Found
    {
        public Digits Year;
        public double Fraction;
        public bool? IsAfternoon;
        public int? Offset;
    }
}
