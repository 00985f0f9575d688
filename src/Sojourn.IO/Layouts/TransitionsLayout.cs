using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;

namespace Sojourn.IO.Layouts;

/// <summary>A row is a transition, or the end of observation.</summary>
internal sealed class TransitionsLayout : RowLayout
{
    private readonly Column from;
    private readonly Column to;
    private readonly Column time;

    public TransitionsLayout(ColumnFinder finder)
        : base(finder, Layout.Transitions)
    {
        from = Uses.Required(Role.From);
        to = Uses.Required(Role.To);
        var times = new TimeRoles(finder, Uses);
        time = times.Required(Role.Time);
        Clock = times.Clock(Option.Time, time);
    }

    protected override TimeColumns Clock { get; }

    public override bool Emit(RowReader row, RowSink sink, RowPlace place)
    {
        HistoryRow result = NewRow(RowKind.Transition, row, sink, place);
        result.Time = Clock.Read(row, time);
        result.State = sink.States.Intern(row.Name(from));
        result.Next = NextOf(row, to, sink);
        return sink.Add(result, IdOf(row));
    }
}
