using Sojourn.Diagnostics;
using Sojourn.Time;

namespace Sojourn.Ingestion;

/// <summary>A caller's events as rows. The first says whether their times are dates.</summary>
internal sealed class EventList : MemoryRows<StateEvent>
{
    public EventList(IReadOnlyList<StateEvent> events, CancellationToken cancellation)
        : base(events, cancellation)
    {
        if (events.Count > 0)
        {
            Times = events[0].Time.IsDate ? TimeKind.Date : TimeKind.Number;
        }
    }

    public override TimeKind Times { get; } = TimeKind.None;

    protected override string? SubjectOf(StateEvent item) => item.Subject;

    protected override HistoryRow ToRow(StateEvent item, StateNames states)
    {
        bool areDated = Times == TimeKind.Date;
        bool isValid = item.Time.IsDate == areDated && Math.Abs(item.Time.Value) < TimeGrid.MaxTime;
        if (!isValid)
        {
            string expected = areDated ? "a date, as the first one is" : "a finite number";
            throw new SojournException(ErrorCode.InvalidValue, $"the time {item.Time} is not {expected}.");
        }

        return new HistoryRow(RowKind.Event) { Time = item.Time.Value, State = states.Intern(item.State) };
    }
}
