using System.Text;
using Sojourn.Diagnostics;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Cells;

/// <summary>
/// Settles from a whole column whether its dates have the day, the month or the year first. The order that fits most cells wins,
/// so that a mistyped date is refused in its own row and does not change how the others are read.
/// </summary>
internal sealed class DateOrderFinder
{
    /// <summary>An order that fits so many more cells than another cannot owe that to slips of the hand.</summary>
    private const int SafeLead = 20;

    /// <summary>A span so many times shorter than another is much shorter. Days that are taken for years spread over decades.</summary>
    private const int MuchShorter = 2;

    /// <summary>Dates that span this with the year first, and less with it last, need no more looking at.</summary>
    private const double LongSpan = 10 * 365 * Moment.SecondsPerDay;

    private readonly Header header;
    private readonly Fit dayFirst = new(DateOrder.Dmy);
    private readonly Fit monthFirst = new(DateOrder.Mdy);
    private readonly Fit yearFirst = new(DateOrder.Ymd);
    private long dates;
    private ColumnCell firstDate;

    /// <summary>The first cell that means one date with the day first and another with the month first.</summary>
    private ColumnCell? firstDoubtful;

    /// <summary>The first cell that fits only one of those two orders, and that order.</summary>
    private (ColumnCell Cell, Fit Fit)? firstTelling;

    private DateOrderFinder(Header header) => this.header = header;

    /// <summary>Reads a cell in an order. A cell that needs no order must give a reading that says so.</summary>
    public delegate DateReading Reader(ReadOnlySpan<byte> cell, DateOrder order);

    /// <summary>The better of the two orders that have the year last.</summary>
    private Fit YearLast
    {
        get
        {
            if (dayFirst.Count == monthFirst.Count)
            {
                return firstTelling?.Fit ?? dayFirst;
            }

            return dayFirst.Count > monthFirst.Count ? dayFirst : monthFirst;
        }
    }

    private long Lead => Math.Abs(dayFirst.Count - monthFirst.Count);

    private bool IsYearFirstMuchShorter => MuchShorter * yearFirst.Span < YearLast.Span;

    private bool IsBeyondDoubt =>
        Lead >= SafeLead && (YearLast.Count - yearFirst.Count >= SafeLead || (yearFirst.Span > LongSpan && YearLast.Span < yearFirst.Span));

    /// <summary>Reads ahead until one order is beyond doubt, and refuses the column if two fit equally and disagree.</summary>
    /// <param name="header">The table's header.</param>
    /// <param name="columns">The columns that share one order.</param>
    /// <param name="read">Reads a cell.</param>
    /// <param name="stopsAtBadRows">Whether a date that does not fit the order will stop the reading.</param>
    /// <param name="notes">Receives what was assumed.</param>
    /// <returns>The order, or <see cref="DateOrder.None"/> if no date fits any.</returns>
    public static DateOrder Find(Header header, Column[] columns, Reader read, bool stopsAtBadRows, List<Note> notes)
    {
        var finder = new DateOrderFinder(header);
        foreach (ColumnCell cell in header.Scan(columns))
        {
            finder.Add(cell, read);
            if (finder.IsBeyondDoubt)
            {
                break;
            }
        }

        return finder.dates == 0 ? DateOrder.None : finder.Settle(stopsAtBadRows, notes);
    }

    private void Add(ColumnCell cell, Reader read)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(cell.Text);
        DateReading byDay = read(bytes, DateOrder.Dmy);
        if (!byDay.NeededOrder)
        {
            return;
        }

        DateReading byMonth = read(bytes, DateOrder.Mdy);
        DateReading byYear = read(bytes, DateOrder.Ymd);
        if (!byDay.IsDate && !byMonth.IsDate && !byYear.IsDate)
        {
            // A cell that is no date says nothing of the order. It is refused when its row is read.
            return;
        }

        firstDate = dates == 0 ? cell : firstDate;
        dates++;
        dayFirst.Add(byDay);
        monthFirst.Add(byMonth);
        yearFirst.Add(byYear);
        if (byDay.IsDate != byMonth.IsDate)
        {
            firstTelling ??= (cell, byDay.IsDate ? dayFirst : monthFirst);
        }
        else if (byDay.IsDate && byDay.Seconds != byMonth.Seconds)
        {
            firstDoubtful ??= cell;
        }
    }

    private DateOrder Settle(bool stopsAtBadRows, List<Note> notes)
    {
        // A slip such as 31/02/24 is a date with the year first, so fitting a cell or two more is not enough.
        Fit best = YearLast;
        if (yearFirst.Count > best.Count && (IsYearFirstMuchShorter || yearFirst.Count > 2 * best.Count))
        {
            notes.Add(NoteOn(yearFirst));
            return DateOrder.Ymd;
        }

        if (Lead == 0 && firstDoubtful is ColumnCell doubtful && DateText.IsDotted(doubtful.Text))
        {
            best = dayFirst;
            Message cure = $"If the month is first, give {Option.DateFormat.Set("mdy")}.";
            notes.Add(new Note(NoteCode.DateFormat, $"Read the dates with the day first, as is usual with dots. {cure}"));
        }
        else if (Lead == 0 && firstDoubtful is ColumnCell ambiguous && (firstTelling is null || !stopsAtBadRows))
        {
            // A column that contradicts itself is refused here only if the row that does so would not stop the reading.
            throw Ambiguous(ambiguous);
        }
        else
        {
            notes.Add(NoteOn(best));
            WarnOfLoneWitness(best, notes);
        }

        if (yearFirst.Count >= best.Count - 1 && yearFirst.Count > 1 && IsYearFirstMuchShorter)
        {
            // Between dashes the year comes first so often that a warning is not enough.
            if (firstDate.Text is [_, _, '-', ..])
            {
                throw Ambiguous(firstDate);
            }

            notes.Add(YearMayBeFirst(best));
        }

        return best.Order;
    }

    private Note NoteOn(Fit fit)
    {
        string part = fit.Order switch
        {
            DateOrder.Dmy => "day",
            DateOrder.Mdy => "month",
            _ => "year",
        };
        string reason = fit.Count == dates ? "the only order that fits" : "the order that fits most of them";
        if (fit != yearFirst && yearFirst.Count >= fit.Count)
        {
            reason = "and the two-digit year last";
        }

        return new Note(NoteCode.DateFormat, $"Read the dates with the {part} first, {reason}.");
    }

    private void WarnOfLoneWitness(Fit best, List<Note> notes)
    {
        if (Lead != 1 || firstDoubtful is null || firstTelling is not (ColumnCell witness, Fit fit) || fit != best)
        {
            return;
        }

        if (dates > SafeLead || (best == monthFirst && DateText.IsDotted(witness.Text)))
        {
            InputPlace place = header.Table.Describe(witness.Line);
            Message text =
                $"The order of day and month rests on one date, {Words.Quote(witness.Text)} at {place}. "
                + $"If that is mistyped, give the order with {Option.DateFormat}.";
            notes.Add(new Note(NoteCode.DateFormat, text, isWarning: true) { Place = place });
        }
    }

    private Note YearMayBeFirst(Fit taken) =>
        new(
            NoteCode.DateFormat,
            $"With the year last the dates run {taken.Range}. With it first they would run only {yearFirst.Range}. "
                + $"If that is right, give {Option.DateFormat.Set("ymd")}.",
            isWarning: true
        );

    private SojournException Ambiguous(ColumnCell date)
    {
        string others = firstTelling is null || Lead > 0 ? "so can every other" : "the others do not agree on one";
        return new SojournException(
            ErrorCode.AmbiguousValue,
            $"the date {Words.Quote(date.Text)} can be read in more than one order, and {others}. "
                + $"Say which with {Option.DateFormat.Set("dmy")} (day first), mdy (month first) or ymd."
        ).At(header.Table.Describe(date.Line));
    }

    /// <summary>The cells that are dates in one order.</summary>
    private sealed class Fit(DateOrder order)
    {
        private double earliest = double.PositiveInfinity;
        private double latest = double.NegativeInfinity;

        public DateOrder Order => order;

        public long Count { get; private set; }

        public double Span => Count == 0 ? 0 : latest - earliest;

        public string Range => $"from {new Moment(earliest, isDate: true)} to {new Moment(latest, isDate: true)}";

        public void Add(DateReading date)
        {
            if (date.IsDate)
            {
                Count++;
                earliest = Math.Min(earliest, date.Day);
                latest = Math.Max(latest, date.Day);
            }
        }
    }
}
