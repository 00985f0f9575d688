using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>Reads the column of a process log that says whether a row starts its activity, completes it, or does neither.</summary>
internal sealed class LifecycleColumn
{
    /// <summary>A column is taken for a lifecycle only if at most one of so many cells is not a word of one.</summary>
    private const int CellsPerStrayWord = 5;

    private static readonly string[] StartWords = ["start", "started", "begin"];
    private static readonly string[] CompleteWords = ["complete", "completed", "end", "ended", "finish", "finished"];

    /// <summary>The other transitions of the standard lifecycle model of XES.</summary>
    private static readonly string[] OtherWords =
    [
        .. "schedule assign reassign withdraw suspend resume autoskip manualskip unknown".Split(' '),
        .. "ate_abort pi_abort abort_activity abort_case abort scheduled assigned suspended resumed".Split(' '),
    ];

    private readonly ColumnFinder finder;
    private readonly Column column;

    /// <summary>Each distinct cell. Its index here is also its index in <see cref="meanings"/>.</summary>
    private readonly NamePool cells = new();
    private readonly List<Lifecycle> meanings = [];
    private readonly List<string> otherWords = [];

    private LifecycleColumn(ColumnFinder finder, Column column)
    {
        this.finder = finder;
        this.column = column;
        finder.Shared.HasLifecycles |= finder.Header.Rows().Any(row => MeaningIn(row) != Lifecycle.Complete);
    }

    /// <summary>The table's lifecycle column, if it has one.</summary>
    public static LifecycleColumn? Of(ColumnFinder finder, ColumnUses uses)
    {
        if (finder.IsGiven(Role.Lifecycle))
        {
            Column given = uses.Required(Role.Lifecycle);
            RequireStartsOrCompletions(finder.Header, given);
            return new LifecycleColumn(finder, given);
        }

        Column[] found = Array.FindAll(finder.Candidates(Role.Lifecycle), column => !uses.IsUsed(column) && HoldsWords(finder, column));
        return found.Length == 0 ? null : new LifecycleColumn(finder, found[0]);
    }

    /// <summary>Warns where the column that was taken for the state holds a lifecycle, and another may hold the activities.</summary>
    public static IEnumerable<Note> NotesOnState(ColumnFinder finder, ColumnUses uses)
    {
        Column state = uses.ColumnOf(Role.State);
        bool isInDoubt = state.Exists && !finder.IsGiven(Role.State) && finder.Options.Lifecycle is null;
        if (isInDoubt && HoldsWords(finder, state) && finder.Without([state]).WithFurtherNames().Has(Role.State))
        {
            yield return new Note(
                NoteCode.Lifecycle,
                $"{finder.Header.Quoted(state)} was read as the state. If it says whether an activity starts or completes, "
                    + $"name it with {Option.Lifecycle}; if it is the state, name it with {Option.State}.",
                isWarning: true
            );
        }
    }

    /// <summary>Where every row is complete, the column says nothing, and the log is one with a row for each activity.</summary>
    public Lifecycle Read(RowReader row) => finder.Shared.HasLifecycles ? MeaningIn(row) : Lifecycle.None;

    public IEnumerable<Note> Notes()
    {
        if (!finder.Shared.HasLifecycles)
        {
            yield break;
        }

        string others = otherWords.Count == 0 ? "" : $" Rows with {Words.List(otherWords)} only show that time has passed.";
        yield return new Note(
            NoteCode.Lifecycle,
            $"By {finder.Header.Quoted(column)}, an activity is entered at its start or, if it has none, at its completion, "
                + $"and lasts until the next is entered.{others} {Option.Lifecycle.Set("")} reads every row as an activity.",
            isWarning: !otherWords.TrueForAll(IsWord)
        );
    }

    /// <summary>XES takes an event without a lifecycle to be complete.</summary>
    private static Lifecycle MeaningOf(string text)
    {
        if (StartWords.Contains(text, StringComparer.OrdinalIgnoreCase))
        {
            return Lifecycle.Start;
        }

        bool isComplete = MissingCells.IsMissing(text) || CompleteWords.Contains(text, StringComparer.OrdinalIgnoreCase);
        return isComplete ? Lifecycle.Complete : Lifecycle.Other;
    }

    private static bool IsWord(string text) =>
        MeaningOf(text) != Lifecycle.Other || OtherWords.Contains(text, StringComparer.OrdinalIgnoreCase);

    private static bool HoldsWords(ColumnFinder finder, Column column)
    {
        string[] texts = [.. finder.Header.Values(column).Where(text => !MissingCells.IsMissing(text))];
        bool anyEnters = Array.Exists(texts, text => MeaningOf(text) != Lifecycle.Other);
        return anyEnters && CellsPerStrayWord * texts.Count(text => !IsWord(text)) <= texts.Length;
    }

    private static void RequireStartsOrCompletions(Header header, Column column)
    {
        string[] texts = [.. header.Values(column).Distinct()];
        if (texts.Length > 0 && !Array.Exists(texts, IsWord))
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.Lifecycle}: {header.Quoted(column)} holds {Words.List(texts)}, and not start and complete. "
                    + $"If those are states, name the column with {Option.State}."
            );
        }
    }

    private Lifecycle MeaningIn(RowReader row)
    {
        int index = cells.Intern(row[column]);
        if (index == meanings.Count)
        {
            string text = row.Text(column);
            meanings.Add(MeaningOf(text));
            if (meanings[index] == Lifecycle.Other)
            {
                otherWords.Add(text);
            }
        }

        return meanings[index];
    }
}
