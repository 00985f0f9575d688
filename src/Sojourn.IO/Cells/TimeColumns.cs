using System.Runtime.CompilerServices;
using System.Text;
using Sojourn.IO.Layouts;
using Sojourn.IO.Tables;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.IO.Cells;

/// <summary>Reads the columns of times of one table, which are all numbers or all dates of one order.</summary>
internal sealed class TimeColumns
{
    /// <summary>Warehouses end what is still going on with a date in the year 9999.</summary>
    private const double FarFuture = 2e11;

    private readonly Header header;
    private readonly int[] columns;
    private readonly string flag;
    private readonly TimeFormat format;
    private readonly NumberColumn numbers;
    private readonly bool isNumeric,
        isCompact;
    private bool anyWithOffset,
        anyWithout;

    public TimeColumns(Header header, string flag, params int[] columns)
    {
        (this.header, this.flag, this.columns) = (header, flag, [.. columns.Where(column => column >= 0)]);
        format = new TimeFormat(header.Options.DateFormat);
        numbers = new NumberColumn(header, flag, this.columns);
        string[] sample = [.. this.columns.SelectMany(header.Values).Where(text => !IsNothing(Encoding.UTF8.GetBytes(text)))];
        bool looksNumeric = 2 * sample.Count(NumberColumn.LooksLikeNumber) >= sample.Length || !sample.Any(LooksLikeDate);
        isCompact = sample.Length > 0 && Array.TrueForAll(sample, text => text.Length == sample[0].Length && IsCompactDate(text));
        isNumeric = format.IsNumber || format.Scale > 0 || (format.Order == DateOrder.None && looksNumeric && !isCompact);
        Kind = isNumeric && format.Scale == 0 ? TimeKind.Number : TimeKind.Date;
        Order = format.Order;
    }

    public TimeKind Kind { get; }

    /// <summary>The order of day and month, once it has been needed.</summary>
    public DateOrder Order { get; private set; }

    public IEnumerable<Note> Notes =>
        [
            .. isCompact && !isNumeric && format.Order == DateOrder.None
                ? [new Note("Read times such as 20240131 as dates. If they are plain numbers, give --date-format number.")]
                : (Note[])[],
            .. Order != format.Order
                ?
                [
                    new Note(
                        $"Read the dates with the {(Order == DateOrder.Dmy ? "day" : Order == DateOrder.Mdy ? "month" : "year")} first, the only order that fits."
                    ),
                ]
                : (Note[])[],
            .. anyWithOffset && anyWithout
                ? [new Note("Some times give an offset from UTC and some do not. Those without were taken as UTC.", IsWarning: true)]
                : (Note[])[],
        ];

    /// <summary>Whether a cell that may be left out has been.</summary>
    public static bool IsNothing(ReadOnlySpan<byte> cell) =>
        cell.IsEmpty
        || (
            cell.Length <= 4
            && (cell[0] | 0x20) == 'n'
            && Encoding.ASCII.GetString(cell).ToUpperInvariant() is "NA" or "N/A" or "NAN" or "NAT" or "NULL" or "NONE"
        );

    public static bool LooksLikeDate(string text) =>
        !NumberColumn.LooksLikeNumber(text)
        && Encoding.UTF8.GetBytes(text) is var bytes
        && (
            double.IsFinite(new DateText(bytes).Read(DateOrder.Dmy))
            || double.IsFinite(new DateText(bytes).Read(DateOrder.Mdy))
            || double.IsFinite(new DateText(bytes).Read(DateOrder.None))
        );

    public ReadOptions Remember(ReadOptions options) =>
        numbers.Remember(options) with
        {
            UnitName = options.UnitName
                ?? (
                    Kind == TimeKind.Number
                    && header.Names[columns[0]].ToLowerInvariant().TrimEnd('s') is var name
                    && Duration.UnitCalled(name) is not null
                        ? name
                        : null
                ),
            DateFormat = options.DateFormat ?? (Order != DateOrder.None ? EnumNames.Of(Order) : null),
        };

    /// <summary>The raw time in a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Read(RowReader row, int column) => Kind == TimeKind.Number ? numbers.Read(row, column) : ReadDate(row, column);

    /// <summary>The raw time, or NaN where there is none.</summary>
    public double ReadOptional(RowReader row, int column) =>
        IsNothing(row[column]) ? double.NaN
        : Read(row, column) is double time && (Kind == TimeKind.Number || time < FarFuture) ? time
        : double.NaN;

    private static bool IsCompactDate(string text) =>
        text is { Length: 6 or 8 }
        && (text.StartsWith("19", StringComparison.Ordinal) || text.StartsWith("20", StringComparison.Ordinal))
        && text.All(char.IsAsciiDigit)
        && double.IsFinite(new DateText(Encoding.ASCII.GetBytes(text)).Read(DateOrder.None));

    private double ReadDate(RowReader row, int column)
    {
        if (isNumeric)
        {
            return format.FromCount(numbers.Read(row, column));
        }

        double time = format.ByPattern(row[column]);
        var text = new DateText(row[column]);
        time = double.IsNaN(time) ? text.Read(Order) : time;
        if (text.UsedOrder && Order == DateOrder.None && (Order = Settle()) != DateOrder.None)
        {
            return ReadDate(row, column);
        }

        anyWithOffset |= text.HasOffset;
        anyWithout |= !text.HasOffset && time % Moment.SecondsPerDay != 0;
        return double.IsFinite(time)
            ? time
            : throw new SojournException(
                $"the time in column {Words.Quote(header.Names[column])} is "
                    + (
                        row[column].IsEmpty
                            ? "empty"
                            : $"{Words.Quote(row.Text(column))}, which is not a date{(text.UsedOrder && Order != DateOrder.None ? $" in the order {EnumNames.Of(Order)}" : "")}"
                    )
                    + $". Mend or remove the row, describe the dates with --date-format, or name another column with --{flag}."
            );
    }

    /// <summary>Reads ahead until only one order fits. None means that no date fits any.</summary>
    private DateOrder Settle()
    {
        List<DateOrder> orders = [DateOrder.Dmy, DateOrder.Mdy, DateOrder.None];
        (long Line, string Text)? doubtful = null;
        bool anyFits = false;
        foreach ((long line, string cell) in header.Scan(columns))
        {
            byte[] bytes = Encoding.UTF8.GetBytes(cell);
            List<(DateOrder Order, double Time)> readings =
            [
                .. orders.Select(order => (order, new DateText(bytes).Read(order))).Where(reading => double.IsFinite(reading.Item2)),
            ];
            orders = readings.Count > 0 ? [.. readings.Select(reading => reading.Order)] : orders;
            anyFits |= readings.Count > 0;
            doubtful ??= readings.Exists(reading => reading.Time != readings[0].Time) ? (line, cell) : null;
            if (orders.Count == 1)
            {
                break;
            }
        }

        return orders.Count > 1 && doubtful is (long at, string date)
                ? throw new SojournException(
                    $"the date {Words.Quote(date)} can be read in more than one order, and so can every other. "
                        + "Say which with --date-format dmy (day first), mdy (month first) or ymd."
                ).At(header.Table.Describe(at))
            : !anyFits ? DateOrder.None
            : orders[0] == DateOrder.None ? DateOrder.Ymd
            : orders[0];
    }
}
