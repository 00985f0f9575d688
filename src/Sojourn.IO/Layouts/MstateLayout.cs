using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>A row is a transition that was possible during an interval, and its status says whether it happened.</summary>
internal sealed class MstateLayout : RowLayout
{
    private readonly Column from;
    private readonly Column to;
    private readonly Column start;
    private readonly Column end;
    private readonly Column status;

    public MstateLayout(ColumnFinder finder)
        : base(finder, Layout.Mstate)
    {
        from = Uses.Required(Role.From);
        to = Uses.Required(Role.To);
        var times = new TimeRoles(finder, Uses);
        start = times.Required(Role.Start);
        end = times.Required(Role.End);
        status = Uses.Required(Role.Status);
        Clock = times.Clock(Option.Start, start, end);
    }

    protected override TimeColumns Clock { get; }

    /// <summary>Whether a status says that the transition happened, or null if the text is no status.</summary>
    public static bool? ParseStatus(string text) =>
        text.ToUpperInvariant() switch
        {
            "1" or "1.0" or "TRUE" => true,
            "0" or "0.0" or "FALSE" => false,
            _ => null,
        };

    public override bool Emit(RowReader row, RowSink sink, RowPlace place)
    {
        HistoryRow result = NewRow(RowKind.AtRisk, row, sink, place);
        bool happened = Happened(row);
        result.Time = Clock.Read(row, start);
        result.End = Clock.Read(row, end);
        result.State = sink.States.Intern(row.Name(from));
        result.Next = happened ? NextOf(row, to, sink) : NextState.Censored;
        return sink.Add(result, IdOf(row));
    }

    /// <summary>Reads the status. The usual single digit needs no string.</summary>
    private bool Happened(RowReader row) =>
        row[status] switch
        {
            [(byte)'1'] => true,
            [(byte)'0'] => false,
            _ => StatusInWords(row),
        };

    private bool StatusInWords(RowReader row)
    {
        if (ParseStatus(row.Text(status)) is not bool happened)
        {
            throw NotAStatus(row);
        }

        return happened;
    }

    private SojournException NotAStatus(RowReader row) =>
        new(
            ErrorCode.InvalidValue,
            $"the status is {Words.Quote(row.Text(status))}, not 0 or 1. Mend the row, or name another column with {Option.Status}."
        );
}
