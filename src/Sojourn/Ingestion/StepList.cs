namespace Sojourn.Ingestion;

/// <summary>A caller's sequence of states as the rows of one history without an id.</summary>
internal sealed class StepList(IReadOnlyList<string?> sequence) : MemoryRows<string?>(sequence, CancellationToken.None)
{
    protected override string? SubjectOf(string? item) => null;

    protected override HistoryRow ToRow(string? item, StateNames states) => new(RowKind.Step) { State = states.Intern(item) };
}
