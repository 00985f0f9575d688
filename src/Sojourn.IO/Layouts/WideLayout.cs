using Sojourn.Ingestion;
using Sojourn.IO.Tables;

namespace Sojourn.IO.Layouts;

/// <summary>A row is a subject, with a column per step.</summary>
internal sealed class WideLayout : SubjectLayout
{
    /// <inheritdoc cref="HistoryRow.RepeatsColumns"/>
    private readonly bool repeatsColumns;

    public WideLayout(ColumnFinder finder)
        : base(finder, Layout.Wide) => repeatsColumns = StepNames.Intersect(Options.StepsRead, StringComparer.OrdinalIgnoreCase).Any();

    private IEnumerable<string> StepNames => Range.Select(Header.NameOf);

    public override ReadOptions Remember(ReadOptions options)
    {
        string[] stepsRead = [.. options.StepsRead.Union(StepNames)];
        return base.Remember(options) with { StepsRead = stepsRead };
    }

    public override bool Emit(RowReader row, RowSink sink, RowPlace place)
    {
        HistoryRow result = NewRow(RowKind.Step, row, sink, place);
        result.RepeatsColumns = repeatsColumns;
        ReadOnlySpan<byte> id = NewSubjectOf(row, place);
        foreach (Column column in Range)
        {
            result.State = sink.States.Intern(row.Name(column));
            if (!sink.Add(result, id))
            {
                return false;
            }
        }

        return true;
    }
}
