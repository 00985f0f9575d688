using System.Runtime.CompilerServices;

namespace Sojourn.IO.Cells;

/// <summary>The numbers of a date in the order in which they were written, and its month if that was named.</summary>
internal struct DateParts
{
    public const int LastYear = 9999;

    // A run of digits is taken as a date only within these years, or in the last of all.
    private const int FirstLikelyYear = 1800;
    private const int LastLikelyYear = 2199;

    private const int FullYearDigits = 4;
    private const int ShortYearDigits = 2;
    private const int CompactMonthDigits = 6;
    private const int CompactDateDigits = 8;

    /// <summary>Two-digit years below this are in the 2000s, as in POSIX's strptime.</summary>
    private const int CenturyPivot = 69;

    /// <summary>The <see cref="DateOnly.DayNumber"/> of 1 January 1970.</summary>
    private const int UnixEpochDay = 719_162;

    private Digits first;
    private Digits second;
    private Digits third;

    /// <summary>How many numbers there are.</summary>
    public int Count { get; private set; }

    /// <summary>The month from 1, where it was given by its name or as the first of a quarter.</summary>
    public int? NamedMonth { get; set; }

    /// <summary>Whether there is a year, a month and a day, so that what follows is a time.</summary>
    public readonly bool IsComplete
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Count == 3 || (Count == 2 && NamedMonth is not null) || (Count == 1 && first.Length == CompactDateDigits);
    }

    /// <summary>Whether the date is three plain numbers that do not begin with a full year.</summary>
    public readonly bool NeedsOrder => Count == 3 && first.Length != FullYearDigits;

    /// <summary>Whether there is a month's name and only two digits.</summary>
    public readonly bool MayLackYear => Count == 1 && first.Length == ShortYearDigits && NamedMonth is not null && !IsQuarter;

    /// <summary>Whether <see cref="NamedMonth"/> stands for a quarter.</summary>
    public bool IsQuarter { get; set; }

    public static bool IsLikelyYear(int year) => year is (>= FirstLikelyYear and <= LastLikelyYear) or LastYear;

    /// <summary>The year that some digits mean, or 0 if they are none.</summary>
    public static int FullYear(Digits written)
    {
        if (written.Length == ShortYearDigits)
        {
            return written.Value + (written.Value < CenturyPivot ? 2000 : 1900);
        }

        return written is { Length: FullYearDigits, Value: >= 1000 } ? written.Value : 0;
    }

    public void Add(Digits number)
    {
        switch (Count)
        {
            case 0:
                first = number;
                break;
            case 1:
                second = number;
                break;
            default:
                third = number;
                break;
        }

        Count++;
    }

    /// <summary>The seconds from 1970 to the start of the date, or NaN if it is none. A month alone means its first day.</summary>
    public readonly double ToSeconds(DateOrder order)
    {
        if (NamedMonth is int month)
        {
            return WithNamedMonth(month);
        }

        return Count switch
        {
            1 => FromCompactForm(),
            2 => FromYearAndMonth(),
            3 => FromThreeNumbers(NeedsOrder ? order : DateOrder.Ymd),
            _ => double.NaN,
        };
    }

    /// <summary>The seconds from 1970 to the start of a day, or NaN if there is no such day.</summary>
    public static double StartOf(Digits writtenYear, int month, int day)
    {
        int year = FullYear(writtenYear);
        bool exists = year > 0 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        if (!exists)
        {
            return double.NaN;
        }

        return (new DateOnly(year, month, day).DayNumber - UnixEpochDay) * Moment.SecondsPerDay;
    }

    /// <summary>As in Jan 2024, 2024 Jan 31, 31 Jan 2024 and Jan 31, 2024.</summary>
    private readonly double WithNamedMonth(int month) =>
        Count switch
        {
            1 => StartOf(first, month, day: 1),
            2 when first.Length == FullYearDigits => StartOf(first, month, day: second.Value),
            2 => StartOf(second, month, day: first.Value),
            _ => double.NaN,
        };

    /// <summary>As in 20240131 and 202401.</summary>
    private readonly double FromCompactForm()
    {
        Digits head = first.WithoutLastPair;
        return first.Length switch
        {
            CompactDateDigits when IsLikelyYear(head.WithoutLastPair.Value) => StartOf(head.WithoutLastPair, head.LastPair, first.LastPair),
            CompactMonthDigits when IsLikelyYear(head.Value) => StartOf(head, month: first.LastPair, day: 1),
            _ => double.NaN,
        };
    }

    /// <summary>As in 2024-01 and 01/2024.</summary>
    private readonly double FromYearAndMonth()
    {
        if (first.Length == FullYearDigits)
        {
            return StartOf(first, month: second.Value, day: 1);
        }

        return second.Length == FullYearDigits ? StartOf(second, month: first.Value, day: 1) : double.NaN;
    }

    private readonly double FromThreeNumbers(DateOrder order) =>
        order switch
        {
            DateOrder.Dmy => StartOf(third, month: second.Value, day: first.Value),
            DateOrder.Mdy => StartOf(third, month: first.Value, day: second.Value),
            DateOrder.Ymd => StartOf(first, month: second.Value, day: third.Value),
            _ => double.NaN,
        };
}
