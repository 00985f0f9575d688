using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>A row is a number of like stays, in steps.</summary>
internal sealed class CountsLayout : RowLayout
{
    private readonly Column state;
    private readonly Column entry;
    private readonly Column steps;
    private readonly Column next;
    private readonly Column count;
    private readonly NumberColumn numbers;

    public CountsLayout(ColumnFinder finder)
        : base(finder, Layout.Counts, hasSubjects: false)
    {
        state = Uses.Required(Role.State);
        entry = Uses.Optional(Role.Entry);
        steps = Uses.Required(Role.Duration);
        next = Uses.Required(Role.Next);
        count = Uses.Required(Role.Count);
        numbers = new NumberColumn(Header, Options, option: null, entry, steps, count);
    }

    public override bool Emit(RowReader row, RowSink sink, RowPlace place)
    {
        HistoryRow result = NewRow(RowKind.Count, row, sink, place);
        RefuseTotals(row);

        double? length = numbers.ReadSize(row, steps);
        result.Length = length ?? 0;
        result.UnknownStart = length is null;
        result.Entry = numbers.ReadSize(row, entry) ?? 0;
        double? stays = numbers.ReadSize(row, count);
        result.State = sink.States.Intern(row.Name(state));
        result.Next = NextOf(row, next, sink);
        if (stays is null or > Limits.MaxWeight)
        {
            throw new SojournException(
                ErrorCode.InvalidValue,
                $"the count {Words.Quote(row.Text(count))} is missing or too large. Mend or remove the row."
            );
        }

        result.Weight *= stays.Value;
        return sink.Add(result, IdOf(row));
    }

    private void RefuseTotals(RowReader row)
    {
        string name = row.Text(state);
        if (name.ToUpperInvariant() is "TOTAL" or "GRAND TOTAL" or "SUM" && row[next].IsEmpty)
        {
            throw new SojournException(
                ErrorCode.MalformedRow,
                $"{Words.Quote(name)} looks like a row of totals, which would count stays twice. Remove it."
            );
        }
    }
}
