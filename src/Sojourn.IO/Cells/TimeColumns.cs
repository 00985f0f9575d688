using System.Runtime.CompilerServices;
using System.Text;
using Sojourn.Diagnostics;
using Sojourn.IO.Tables;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.IO.Cells;

/// <summary>Reads the columns of times of one table, which are all numbers or all dates of one order.</summary>
internal sealed class TimeColumns
{
    /// <summary>Warehouses end what is still going on with a date in the year 9999. These seconds reach to about 8300.</summary>
    private const double FarFuture = 2e11;

    private readonly Header header;
    private readonly Column[] columns;
    private readonly Option option;
    private readonly TimeFormat format;
    private readonly NumberColumn numbers;

    /// <summary>Whether cells such as 20240131 were taken as dates without being told to.</summary>
    private readonly bool assumedCompactDates;

    /// <summary>The order of day and month that the user gave, or that was settled when it was first needed.</summary>
    private DateOrder order;
    private bool anyTimeHasOffset;
    private bool anyTimeLacksOffset;

    /// <param name="header">The table's header.</param>
    /// <param name="options">May say how times are written.</param>
    /// <param name="option">The option that names these columns, which an error suggests.</param>
    /// <param name="columns">The columns. Any that do not exist are passed over.</param>
    public TimeColumns(Header header, ReadOptions options, Option option, params Column[] columns)
    {
        this.header = header;
        this.option = option;
        this.columns = Array.FindAll(columns, column => column.Exists);
        format = new TimeFormat(options.DateFormat);
        numbers = new NumberColumn(header, options, option, this.columns);
        order = format.Order;

        bool isFormatGiven = format.IsNumber || format.Epoch is not null || format.Order != DateOrder.None;
        if (isFormatGiven)
        {
            Kind = format.IsNumber ? TimeKind.Number : TimeKind.Date;
            return;
        }

        string[] sample = [.. this.columns.SelectMany(header.Values).Where(cell => !MissingCells.IsMissing(cell))];
        assumedCompactDates = AreCompactDates(sample);
        Kind = AreNumbers(sample) && !assumedCompactDates ? TimeKind.Number : TimeKind.Date;
    }

    public TimeKind Kind { get; }

    public IEnumerable<Note> Notes()
    {
        if (assumedCompactDates)
        {
            yield return new Note(
                NoteCode.DateFormat,
                $"Read times such as 20240131 as dates. If they are plain numbers, give {Option.DateFormat.Set("number")}."
            );
        }

        if (order != format.Order)
        {
            yield return new Note(NoteCode.DateFormat, $"Read the dates with the {FirstPartIn(order)} first, the only order that fits.");
        }

        if (anyTimeHasOffset && anyTimeLacksOffset)
        {
            yield return new Note(
                NoteCode.MixedOffsets,
                $"Some times give an offset from UTC and some do not. Those without were taken as UTC.",
                isWarning: true
            );
        }
    }

    /// <summary>Adds to the options what these columns have settled: the decimal mark, the unit and the order of dates.</summary>
    public ReadOptions Remember(ReadOptions options) =>
        numbers.Remember(options) with
        {
            UnitName = options.UnitName ?? UnitInColumnName(),
            DateFormat = options.DateFormat ?? (order == DateOrder.None ? null : EnumNames.Of(order)),
        };

    /// <summary>The raw time in a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Read(RowReader row, Column column) => Kind == TimeKind.Number ? numbers.Read(row, column) : ReadDate(row, column);

    /// <summary>The raw time in a cell, or null where it is missing or stands for "not yet".</summary>
    public double? ReadOptional(RowReader row, Column column)
    {
        if (MissingCells.IsMissing(row[column]))
        {
            return null;
        }

        double time = Read(row, column);
        return Kind == TimeKind.Number || time < FarFuture ? time : null;
    }

    /// <summary>Whether at least half of the cells are numbers, or none is a date.</summary>
    private static bool AreNumbers(string[] sample) =>
        2 * sample.Count(NumberText.LooksLikeNumber) >= sample.Length || !sample.Any(DateText.LooksLikeDate);

    /// <summary>Whether the cells are all like 20240131, or all like 202401.</summary>
    private static bool AreCompactDates(string[] sample) =>
        sample.Length > 0 && Array.TrueForAll(sample, cell => cell.Length == sample[0].Length && IsCompactDate(cell));

    private static bool IsCompactDate(string cell) =>
        cell.Length is 6 or 8
        && cell[..2] is "19" or "20"
        && cell.All(char.IsAsciiDigit)
        && DateText.Read(Encoding.ASCII.GetBytes(cell), DateOrder.None).IsDate;

    private static string FirstPartIn(DateOrder order) =>
        order switch
        {
            DateOrder.Dmy => "day",
            DateOrder.Mdy => "month",
            _ => "year",
        };

    /// <summary>The unit of numeric times whose first column is called "day", "months" or the like; otherwise null.</summary>
    private string? UnitInColumnName()
    {
        if (Kind != TimeKind.Number)
        {
            return null;
        }

        string singular = header.NameOf(columns[0]).ToLowerInvariant().TrimEnd('s');
        return Duration.UnitCalled(singular) is null ? null : singular;
    }

    private double ReadDate(RowReader row, Column column)
    {
        if (format.Epoch is Epoch epoch)
        {
            return epoch.ToSeconds(numbers.Read(row, column));
        }

        DateReading date = ParseDate(row[column]);
        if (!date.IsDate)
        {
            throw NotADate(row, column, date.NeededOrder);
        }

        // A date alone needs no offset.
        anyTimeHasOffset |= date.HasOffset;
        anyTimeLacksOffset |= !date.HasOffset && date.Seconds % Moment.SecondsPerDay != 0;
        return date.Seconds;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DateReading ParseDate(ReadOnlySpan<byte> cell)
    {
        if (format.TryReadByPattern(cell, out double seconds))
        {
            return new DateReading(seconds);
        }

        DateReading date = DateText.Read(cell, order);
        if (date.NeededOrder && order == DateOrder.None)
        {
            order = DateOrderFinder.Find(header, columns);
            return DateText.Read(cell, order);
        }

        return date;
    }

    private SojournException NotADate(RowReader row, Column column, bool neededOrder)
    {
        string expected = neededOrder && order != DateOrder.None ? $"a date in the order {EnumNames.Of(order)}" : "a date";
        string finding = row[column].IsEmpty ? "empty" : $"{Words.Quote(row.Text(column))}, which is not {expected}";
        return new SojournException(
            ErrorCode.InvalidValue,
            $"the time in column {header.Quoted(column)} is {finding}. "
                + $"Mend or remove the row, describe the dates with {Option.DateFormat}, or name another column with {option}."
        );
    }
}
