using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>A row is a time, with a column for each subject that holds its state.</summary>
internal sealed class ColumnsLayout : RowLayout
{
    private readonly Column time;
    private readonly Column[] subjects;

    /// <summary>The columns that seem to hold something other than states.</summary>
    private readonly Column[] strays = [];

    /// <summary>The name of each of the <see cref="subjects"/>.</summary>
    private readonly byte[][] ids;

    public ColumnsLayout(ColumnFinder finder)
        : base(finder, Layout.Columns, hasSubjects: false)
    {
        var times = new TimeRoles(finder, Uses);
        time = finder.Has(Role.Time) || !HoldsTimes(Column.First) ? times.Required(Role.Time) : Uses.Take(Role.Time, Column.First);
        Clock = times.Clock(Option.Time, time);
        if (Options.Columns is null)
        {
            Column[] candidates = [.. Uses.Unused.Where(IsSubject)];
            strays = StrayColumns.Among(candidates, finder);

            // A subject may truly have states of its own, so only a column's name is reason enough to leave it out.
            subjects = [.. candidates.Except(strays.Intersect(finder.Candidates(Role.Remarks)))];
        }
        else
        {
            subjects = [.. SubjectLayout.RangeOf(finder).Intersect(Uses.Unused)];
        }

        ids = Array.ConvertAll(subjects, column => Encoding.UTF8.GetBytes(Header.NameOf(column)));
    }

    protected override TimeColumns Clock { get; }

    protected override bool ReadsRange => true;

    public override void Verify()
    {
        base.Verify();
        if (subjects.Length == 0)
        {
            throw new SojournException(
                ErrorCode.MissingColumn,
                $"no column is left for a subject. {Header.Listing} Give their range with {Option.Columns:FIRST:LAST}."
            );
        }

        if (subjects.GroupBy(Header.NameOf).FirstOrDefault(alike => alike.Count() > 1) is { } repeated)
        {
            throw new SojournException(
                ErrorCode.AmbiguousColumn,
                $"several columns are called {Words.Quote(repeated.Key)}, and each is a subject. Rename all but one."
            );
        }
    }

    public override IEnumerable<Note> Notes()
    {
        string names = Words.List(subjects.Select(Header.NameOf));
        Message text = $"Took each of {Words.Count(subjects.Length, "column")} as a subject: {names}. {Option.Columns:FIRST:LAST} chooses.";
        List<Note> notes = [.. base.Notes(), new Note(NoteCode.ColumnRange, text)];
        notes.AddRange(WarnOfStrays([.. strays.Except(subjects)], "was left out"));
        notes.AddRange(WarnOfStrays([.. strays.Intersect(subjects)], "was read as a subject all the same"));
        return notes;
    }

    public override bool Emit(RowReader row, RowSink sink, RowPlace place)
    {
        HistoryRow result = NewRow(RowKind.Event, row, sink, place);
        result.Time = Clock.Read(row, time);
        for (int index = 0; index < subjects.Length; index++)
        {
            result.State = sink.States.Intern(row.Name(subjects[index]));
            if (!sink.Add(result, ids[index]))
            {
                return false;
            }
        }

        return true;
    }

    private IEnumerable<Note> WarnOfStrays(Column[] columns, string outcome)
    {
        if (columns.Length > 0)
        {
            Message finding = $"No value in {Words.List(columns.Select(Header.NameOf))} is a state of another column.";
            Message cure = $"To choose the subjects, give {Option.Columns:FIRST:LAST}.";
            yield return new Note(NoteCode.ColumnRange, $"{finding} Each such column {outcome}. {cure}", isWarning: true);
        }
    }

    /// <summary>Numbers that repeat are states, and not times.</summary>
    private bool HoldsTimes(Column column)
    {
        string[] cells = [.. Header.Values(column)];
        int times = cells.Distinct().Count(cell => NumberText.LooksLikeNumber(cell) || DateText.LooksLikeDate(cell));
        return 2 * times > cells.Length;
    }

    /// <summary>A column that numbers the rows, or by which they are chosen, is no subject.</summary>
    private bool IsSubject(Column column) => !Finder.Candidates(Role.RowNumber).Contains(column) && !Finder.Sieve.Reads(column);
}
