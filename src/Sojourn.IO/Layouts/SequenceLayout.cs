using Sojourn.Ingestion;
using Sojourn.IO.Tables;

namespace Sojourn.IO.Layouts;

/// <summary>A row is one step.</summary>
internal sealed class SequenceLayout : RowLayout
{
    private readonly Column state;

    public SequenceLayout(ColumnFinder finder)
        : base(finder, Layout.Sequence)
    {
        // The only column that is left holds the states, whatever it is called.
        Column[] unused = [.. Uses.Unused];
        state = unused.Length == 1 && !finder.IsGiven(Role.State) ? Uses.Take(Role.State, unused[0]) : Uses.Required(Role.State);
    }

    public override bool Emit(RowReader row, RowSink sink, RowPlace place)
    {
        HistoryRow result = NewRow(RowKind.Step, row, sink, place);
        result.State = sink.States.Intern(row.Name(state));
        return sink.Add(result, IdOf(row));
    }
}
