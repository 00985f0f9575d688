using Sojourn.Diagnostics;

namespace Sojourn.Ingestion;

/// <summary>A caller's stays as rows.</summary>
/// <param name="stays">The stays, whose lengths are in steps.</param>
/// <param name="step">The length of a step in raw time.</param>
internal sealed class StayList(IReadOnlyList<Stay> stays, double step) : MemoryRows<Stay>(stays, CancellationToken.None)
{
    protected override string? SubjectOf(Stay item) => item.Subject;

    protected override HistoryRow ToRow(Stay item, StateNames states)
    {
        if (item.Steps < 0 || item.Entry < 0)
        {
            throw new SojournException(ErrorCode.InvalidValue, $"a stay's steps and entry cannot be negative.");
        }

        return new HistoryRow(item.Subject is null ? RowKind.LoneStay : RowKind.Duration)
        {
            State = states.Intern(item.State),
            Next = item.Next is null ? NextState.Censored : NextState.Of(states.Intern(item.Next)),
            Length = item.Steps * step,
            Entry = item.Entry * step,
            UnknownStart = item.UnknownStart,
        };
    }
}
