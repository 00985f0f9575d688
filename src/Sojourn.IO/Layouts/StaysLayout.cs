using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Time;

namespace Sojourn.IO.Layouts;

/// <summary>A row is a stay, given by its start and its end, by its start and its duration, or by its duration alone.</summary>
internal sealed class StaysLayout : RowLayout
{
    // Within these bounds, adding months or years to a date cannot pass the year 9999.
    private const int MaxCalendarUnits = 1000;
    private const double MaxCalendarStart = 1e11;

    private readonly Column state;
    private readonly Column next;
    private readonly Column start;
    private readonly Column end = Column.None;
    private readonly Column duration = Column.None;
    private readonly Column entry;
    private readonly NumberColumn lengths;
    private readonly RowKind rowKind;

    /// <summary>Turns the numbers in the columns of durations and entries into the data's unit.</summary>
    private readonly double scale = 1;

    /// <summary>With dates, the unit of durations and entries.</summary>
    private readonly TimeUnit unit = TimeUnit.None;

    public StaysLayout(ColumnFinder finder)
        : base(finder, Layout.Stays)
    {
        var roles = StayRoles.Of(finder);
        state = Uses.Required(roles.State);
        next = Uses.Optional(roles.Next);
        start = Uses.Optional(roles.Start);
        if (start.Exists && !finder.IsGiven(Role.Duration))
        {
            end = Uses.Optional(roles.End);
        }

        if (!end.Exists)
        {
            // A user who named an end that cannot be used is asked for its start, and not for a duration.
            duration = Uses.Required(finder.IsGiven(Role.End) ? Role.Start : Role.Duration);
        }

        entry = roles.Start == Role.EntryTime ? Column.None : Uses.Optional(Role.Entry);
        lengths = new NumberColumn(Header, Options, Option.Duration, duration, entry);
        Clock = start.Exists ? new TimeColumns(Header, Options, Option.Start, start, end) : null;
        Times = Clock?.Kind ?? TimeKind.Number;
        rowKind = KindOfRows();

        // A column called "steps" is Sojourn's own output, which is already on the grid.
        if (!start.Exists && Header.NameOf(duration).Equals("steps", StringComparison.OrdinalIgnoreCase))
        {
            scale = Options.Step?.Value ?? 1;
            Times = TimeKind.None;
        }

        if (Times == TimeKind.Date)
        {
            unit = Options.Step?.Unit ?? TimeUnit.Day;
        }
    }

    public override TimeKind Times { get; }

    protected override TimeColumns? Clock { get; }

    public override IEnumerable<Note> Notes()
    {
        bool hasLengths = duration.Exists || entry.Exists;
        if (unit == TimeUnit.None || !hasLengths)
        {
            return base.Notes();
        }

        string noun = new Duration(1, unit).Noun;
        var note = new Note(NoteCode.DurationUnit, $"Took lengths to be in {noun}s. The unit of {Option.Step} changes it.");
        return base.Notes().Append(note);
    }

    public override ReadOptions Remember(ReadOptions options) => lengths.Remember(base.Remember(options));

    public override bool Emit(RowReader row, RowSink sink, RowPlace place)
    {
        HistoryRow result = NewRow(rowKind, row, sink, place);
        result.State = sink.States.Intern(row.Name(state));
        result.Next = next.Exists ? NextOf(row, next, sink) : NextState.Unstated;
        double? length = scale * lengths.ReadSize(row, duration);
        double? age = scale * lengths.ReadSize(row, entry);
        if (Clock is null)
        {
            result.Length = length ?? 0;
            result.UnknownStart = length is null;
        }
        else
        {
            result.Time = Clock.Read(row, start);
            double? endTime = length is null ? Clock.ReadOptional(row, end) : After(result.Time, length.Value);
            result.End = endTime ?? double.NaN;
        }

        result.Entry = age is null ? 0 : After(result.Time, age.Value) - result.Time;
        return sink.Add(result, IdOf(row));
    }

    private RowKind KindOfRows()
    {
        if (start.Exists)
        {
            return RowKind.Interval;
        }

        // A row that names its next state is complete in itself, so without an id the rows are not linked into a history.
        return next.Exists && !Finder.Has(Role.Id) ? RowKind.LoneStay : RowKind.Duration;
    }

    /// <summary>The raw time a length after another. Whole months and years follow the calendar.</summary>
    private double After(double time, double length)
    {
        if (unit == TimeUnit.None)
        {
            return time + length;
        }

        bool followsCalendar = unit >= TimeUnit.Month && length == Math.Floor(length);
        if (followsCalendar && length < MaxCalendarUnits && time < MaxCalendarStart)
        {
            int months = (int)length * (unit == TimeUnit.Year ? TimeGrid.MonthsPerYear : 1);
            return Moment.SecondsOf(Moment.DateOf(time).AddMonths(months));
        }

        return time + new Duration(length, unit).Seconds;
    }
}
