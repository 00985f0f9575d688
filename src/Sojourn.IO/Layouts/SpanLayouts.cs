using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>A row is a move, or the end of observation.</summary>
internal sealed class TransitionsLayout : RowLayout
{
    private readonly int from,
        to,
        time;

    public TransitionsLayout(Header header)
        : base(header, Layout.Transitions)
    {
        (from, to, time) = (Required(Role.From), Required(Role.To), Required(Role.Time));
        Clock = new TimeColumns(header, Role.Time.Flag, time);
    }

    public override bool Emit(RowReader row, RowSink sink, long place)
    {
        HistoryRow result = Begin(RowKind.Move, row, sink, place);
        (result.Time, result.State, result.Next) = (Clock!.Read(row, time), sink.States.Intern(row.Name(from)), NextOf(row, to, sink));
        return sink.Add(result, IdOf(row));
    }
}

/// <summary>A row is a move that was possible during an interval, and says whether it happened.</summary>
internal sealed class MstateLayout : RowLayout
{
    private readonly int from,
        to,
        start,
        end,
        status;

    public MstateLayout(Header header)
        : base(header, Layout.Mstate)
    {
        (from, to, start, end, status) = (
            Required(Role.From),
            Required(Role.To),
            Required(Role.Start),
            Required(Role.End),
            Required(Role.Status)
        );
        Clock = new TimeColumns(header, Role.Start.Flag, start, end);
    }

    public static bool? Happened(string status) =>
        status.ToUpperInvariant() switch
        {
            "1" or "1.0" or "TRUE" => true,
            "0" or "0.0" or "FALSE" => false,
            _ => null,
        };

    public override bool Emit(RowReader row, RowSink sink, long place)
    {
        HistoryRow result = Begin(RowKind.Risk, row, sink, place);
        bool happened = row[status] is [(byte)'0' or (byte)'1'] digit
            ? digit[0] == '1'
            : Happened(row.Text(status))
                ?? throw new SojournException(
                    $"the status is {Words.Quote(row.Text(status))}, not 0 or 1. Mend the row, or name another column with --status."
                );
        (result.Time, result.End, result.State) = (Clock!.Read(row, start), Clock.Read(row, end), sink.States.Intern(row.Name(from)));
        result.Next = happened ? NextOf(row, to, sink) : HistoryRow.Open;
        return sink.Add(result, IdOf(row));
    }
}

/// <summary>A row is a stay, given by its start and its end or by its duration.</summary>
internal sealed class StaysLayout : RowLayout
{
    private readonly int state,
        next,
        start,
        end,
        duration,
        entry;
    private readonly NumberColumn lengths;
    private readonly RowKind kind;

    /// <summary>The data's unit in that of the durations: a column called "steps" is Sojourn's own output.</summary>
    private readonly double scale = 1;
    private readonly TimeUnit unit;

    public StaysLayout(Header header)
        : base(header, Layout.Stays)
    {
        (Role stateRole, Role nextRole, Role startRole, Role endRole) = Roles(header);
        (state, next, start) = (Required(stateRole), Optional(nextRole), Optional(startRole));
        end = start >= 0 && !header.IsGiven(Role.Duration) ? Optional(endRole) : -1;
        duration = end >= 0 ? -1 : Required(header.IsGiven(Role.End) ? Role.Start : Role.Duration);
        entry = startRole == Role.EntryTime ? -1 : Optional(Role.Entry);
        lengths = new NumberColumn(header, Role.Duration.Flag, duration, entry);
        Clock = start >= 0 ? new TimeColumns(header, Role.Start.Flag, start, end) : null;
        kind =
            start >= 0 ? RowKind.Interval
            : next >= 0 && header.Find(Role.Id) < 0 ? RowKind.LoneStay
            : RowKind.Duration;
        bool inSteps = start < 0 && header.Names[duration].Equals("steps", StringComparison.OrdinalIgnoreCase);
        (scale, Times) = (inSteps ? header.Options.Step?.Value ?? 1 : 1, inSteps ? TimeKind.None : Clock?.Kind ?? TimeKind.Number);
        unit = Times != TimeKind.Date ? TimeUnit.None : header.Options.Step?.Unit ?? TimeUnit.Day;
    }

    public override TimeKind Times { get; }

    public override IEnumerable<Note> Notes =>
        unit != TimeUnit.None && Math.Max(duration, entry) >= 0
            ? base.Notes.Append(new Note($"Took lengths to be in {new Duration(1, unit).Noun}s. The unit of --step changes it."))
            : base.Notes;

    /// <summary>Columns called from and to hold times where there is a state besides, and else the state and the next one.</summary>
    public static (Role State, Role Next, Role Start, Role End) Roles(Header header)
    {
        bool fromTo = header.Has(Role.From) && header.Has(Role.To),
            timed = header.Has(Role.Start) || header.Has(Role.Duration);
        bool entryExit = !timed && header.Has(Role.EntryTime) && header.Has(Role.End);
        return fromTo && !timed && !entryExit && header.Has(Role.State)
            ? (Role.State, Role.Next, Role.From, Role.To)
            : (
                fromTo && !header.IsGiven(Role.State) ? Role.From : Role.State,
                fromTo && !header.IsGiven(Role.Next) ? Role.To : Role.Next,
                entryExit ? Role.EntryTime : Role.Start,
                Role.End
            );
    }

    public override ReadOptions Remember(ReadOptions options) => lengths.Remember(base.Remember(options));

    public override bool Emit(RowReader row, RowSink sink, long place)
    {
        HistoryRow result = Begin(kind, row, sink, place);
        (result.State, result.Next) = (sink.States.Intern(row.Name(state)), next < 0 ? HistoryRow.Unstated : NextOf(row, next, sink));
        double length = scale * lengths.ReadSize(row, duration),
            age = scale * lengths.ReadSize(row, entry);
        if (start >= 0)
        {
            result.Time = Clock!.Read(row, start);
            result.End = end >= 0 ? Clock.ReadOptional(row, end) : After(result.Time, length);
        }
        else
        {
            (result.End, result.UnknownStart) = (double.IsNaN(length) ? 0 : length, double.IsNaN(length));
        }

        result.Entry = double.IsNaN(age) ? 0 : After(result.Time, age) - result.Time;
        return sink.Add(result, IdOf(row));
    }

    private double After(double time, double length) =>
        unit == TimeUnit.None ? time + length
        : unit >= TimeUnit.Month && length == Math.Floor(length) && length < 1000 && time < 1e11
            ? Moment.SecondsOf(Moment.DateOf(time).AddMonths((int)length * (unit == TimeUnit.Year ? 12 : 1)))
        : time + new Duration(length, unit).Seconds;
}

/// <summary>A row is a number of like stays, in steps.</summary>
internal sealed class CountsLayout : RowLayout
{
    private readonly int state,
        entry,
        steps,
        next,
        count;
    private readonly NumberColumn numbers;

    public CountsLayout(Header header)
        : base(header, Layout.Counts)
    {
        (state, entry, steps, next, count) = (
            Required(Role.State),
            Optional(Role.Entry),
            Required(Role.Duration),
            Required(Role.Next),
            Required(Role.Count)
        );
        numbers = new NumberColumn(header, "count or length", entry, steps, count);
    }

    public override bool Emit(RowReader row, RowSink sink, long place)
    {
        HistoryRow result = Begin(RowKind.Count, row, sink, place);
        if (row.Text(state).ToUpperInvariant() is "TOTAL" or "GRAND TOTAL" or "SUM" && row[next].IsEmpty)
        {
            throw new SojournException(
                $"{Words.Quote(row.Text(state))} looks like a row of totals, which would count stays twice. Remove it."
            );
        }

        (double length, double age, double number) = (
            numbers.ReadSize(row, steps),
            numbers.ReadSize(row, entry),
            numbers.ReadSize(row, count)
        );
        (result.State, result.Next) = (sink.States.Intern(row.Name(state)), NextOf(row, next, sink));
        (result.End, result.UnknownStart, result.Entry) = (
            double.IsNaN(length) ? 0 : length,
            double.IsNaN(length),
            double.IsNaN(age) ? 0 : age
        );
        result.Weight *=
            number <= Limits.MaxWeight
                ? number
                : throw new SojournException($"the count {Words.Quote(row.Text(count))} is missing or too large. Mend or remove the row.");
        return sink.Add(result, IdOf(row));
    }
}
