using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Options;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>A row is a new subject with its covariates and no history yet. It stands where all of a model's subjects began.</summary>
internal sealed class BareSubjectLayout(ColumnFinder finder, FirstRow first) : RowLayout(finder, Layout.Events)
{
    /// <summary>Whether a table says nothing of times or states, so that nothing is lost in reading it so.</summary>
    public static bool Fits(ColumnFinder finder) =>
        !finder.Has(Role.Time) && !finder.Has(Role.State) && LayoutRules.Fitting(finder).Length == 0;

    public override bool Emit(RowReader row, RowSink sink, RowPlace place)
    {
        HistoryRow result = NewRow(RowKind.Event, row, sink, place);
        result.Time = first.Time;
        result.State = sink.States.Intern(first.State);
        return sink.Add(result, IdOrNumberOf(row));
    }

    public override IEnumerable<Note> Notes()
    {
        Message text = $"The new rows have no times or states, so each is a subject that has just entered {Words.Quote(first.State)}.";
        string[] unread = [.. Uses.Unused.Select(Header.NameOf)];
        if (unread.Length > 0)
        {
            text = $"{text} If {Words.List(unread)} holds them, name the columns with {Option.Time} and {Option.State}.";
        }

        return [new Note(NoteCode.Layout, text, isWarning: unread.Length > 0)];
    }
}
