using System.Text;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Cells;

/// <summary>Reads the cells of columns of dates, and settles what one cell leaves open when that is first needed.</summary>
internal sealed class DateReader
{
    /// <summary>A shorter run of digits does not show by itself that it is a date.</summary>
    private const int CompactDateDigits = 8;

    private readonly Header header;
    private readonly Column[] columns;
    private readonly bool stopsAtBadRows;
    private readonly List<Note> notes = [];
    private readonly DatePattern? pattern;
    private ShortYears? shortYears;
    private bool hasSoughtOrder;

    /// <param name="header">The table's header.</param>
    /// <param name="columns">The columns.</param>
    /// <param name="format">What the user said of them.</param>
    /// <param name="compactPattern">The pattern that their cells follow, where those are only digits.</param>
    /// <param name="stopsAtBadRows">Whether a cell that is no date will stop the reading.</param>
    public DateReader(Header header, Column[] columns, TimeFormat format, DatePattern? compactPattern, bool stopsAtBadRows)
    {
        this.header = header;
        this.columns = columns;
        this.stopsAtBadRows = stopsAtBadRows;
        pattern = format.Pattern ?? compactPattern;
        Order = format.Order;
        if (Order == DateOrder.None && format.Pattern is null && compactPattern?.Order is DateOrder.Dmy or DateOrder.Mdy)
        {
            DatePattern dayFirst = DatePattern.Known("ddMMyyyy");
            DatePattern monthFirst = DatePattern.Known("MMddyyyy");
            DateReading ReadCompact(ReadOnlySpan<byte> cell, DateOrder order)
            {
                DatePattern inOrder = order == DateOrder.Dmy ? dayFirst : monthFirst;
                return order == DateOrder.Ymd ? DateReading.None : inOrder.Read(cell) with { NeededOrder = true };
            }

            Order = DateOrderFinder.Find(header, columns, ReadCompact, stopsAtBadRows, notes);
            pattern = Order == DateOrder.Dmy ? dayFirst : monthFirst;
        }

        HasGivenPattern = format.Pattern is not null;
    }

    /// <summary>The order of day and month that the user gave, or that has been settled.</summary>
    public DateOrder Order { get; private set; }

    public IEnumerable<Note> Notes => shortYears?.Warning is Note warning ? notes.Append(warning) : notes;

    private bool HasGivenPattern { get; }

    /// <summary>
    /// Reads a cell that does not fit a pattern to the letter. It may have other separators, lack or add a time, or be in a form
    /// that can mean only one date, as a workbook's date cells are. It must not be one that the pattern reads otherwise.
    /// </summary>
    public static DateReading ReadBeside(DatePattern pattern, ReadOnlySpan<byte> cell, DateOrder order)
    {
        DateReading date = DateText.Read(cell, order);
        bool isClear = !pattern.PutsDayBetweenYearAndMonth && !date.MayLackYear;
        if (date.NeededOrder)
        {
            isClear &= order != DateOrder.None && !(order == DateOrder.Ymd && pattern.StartsWithFullYear);
        }
        else if (pattern.IsCompact && !cell.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            isClear &= pattern.StartsWithFullYear && cell.Length >= CompactDateDigits;
        }

        return isClear ? date : DateReading.None;
    }

    public DateReading Read(ReadOnlySpan<byte> cell)
    {
        if (pattern is not null)
        {
            DateReading exact = pattern.Read(cell);
            return exact.IsDate ? exact : ReadBeside(pattern, cell, Order);
        }

        DateReading date = DateText.Read(cell, Order);
        if (date.NeededOrder && Order == DateOrder.None && !hasSoughtOrder)
        {
            Order = DateOrderFinder.Find(header, columns, DateText.Read, stopsAtBadRows, notes);
            hasSoughtOrder = true;
            return DateText.Read(cell, Order);
        }

        if (date.MayLackYear && date.IsDate)
        {
            shortYears ??= ShortYears.Of(header, columns);
            return shortYears.AreYears ? date : DateReading.None;
        }

        return date;
    }

    /// <summary>What is wrong with a cell that is no date, as a clause after "which".</summary>
    public string Fault(string cell)
    {
        if (DateText.LacksYear(cell))
        {
            return "has no year";
        }

        if (HasGivenPattern)
        {
            return $"is not a date in the pattern {Words.Quote(pattern!.Text)}";
        }

        bool neededOrder = DateText.Read(Encoding.UTF8.GetBytes(cell), Order).NeededOrder;
        return neededOrder && Order != DateOrder.None ? $"is not a date in the order {EnumNames.Of(Order)}" : "is not a date";
    }
}
