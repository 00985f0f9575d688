using Sojourn.Diagnostics;
using Sojourn.Reporting;

namespace Sojourn.Cli.Output;

/// <summary>Joins sheets of one shape, one after another, under a first column that tells them apart.</summary>
internal static class SheetStack
{
    /// <summary>
    /// With more groups than this, the notes that concern only some are left out, but for the first warning of each kind.
    /// </summary>
    private const int MaxGroupsWithOwnNotes = 8;

    /// <summary>The parts may be computed while they are written, so each hands its notes to the terminal when its turn comes.</summary>
    public static Sheet Of(string nameColumn, string[] columns, IEnumerable<NamedSheet> parts, Terminal terminal) =>
        new([nameColumn, .. columns], RowsOf(parts, terminal));

    /// <summary>A note that all groups share is said once. Any other begins with the name of its group.</summary>
    public static Sheet OfGroups(NamedSheet[] groups, Terminal terminal)
    {
        groups = WithTotals(groups);
        Sheet first = groups[0].Sheet;
        Note[] shared = [.. first.Notes.Where(note => Array.TrueForAll(groups, group => group.Sheet.Notes.Contains(note)))];
        bool keepOwnNotes = groups.Length <= MaxGroupsWithOwnNotes;
        HashSet<string?> kindsWarned = [];
        bool IsKept(Note note) => keepOwnNotes || (note.IsWarning && kindsWarned.Add(note.Code));
        IEnumerable<NamedSheet> parts = groups.Select(group =>
        {
            Note[] notes = [.. group.Sheet.Notes.Except(shared).Where(IsKept).Select(note => About(group.Name, note))];
            return group with { Sheet = group.Sheet with { Notes = notes } };
        });

        return Of("group", first.Columns, parts, terminal) with
        {
            Notes = shared,
            DrawCharts = first.DrawCharts is null ? null : () => [.. groups.SelectMany(TitledCharts)],
        };
    }

    private static IEnumerable<Cell[]> RowsOf(IEnumerable<NamedSheet> parts, Terminal terminal)
    {
        foreach (NamedSheet part in parts)
        {
            terminal.Hold(part.Sheet.Notes);
            foreach (Cell[] row in part.Sheet.Rows)
            {
                yield return [part.Name, .. row];
            }
        }
    }

    /// <summary>Gives every group the notes that count subjects with the counts of all the groups, so that each is said once.</summary>
    private static NamedSheet[] WithTotals(NamedSheet[] groups)
    {
        IEnumerable<Note> counting = groups.SelectMany(group => group.Sheet.Notes).Where(note => note.Counted is not null);
        Note[] totals = [.. counting.GroupBy(note => note.Code, note => note.Counted!).Select(CountedNote.Sum)];
        Note[] NotesOf(Sheet sheet) => [.. totals, .. sheet.Notes.Where(note => note.Counted is null)];
        return Array.ConvertAll(groups, group => group with { Sheet = group.Sheet with { Notes = NotesOf(group.Sheet) } });
    }

    private static Note About(string group, Note note) => note with { Template = $"{group}: {note.Template}" };

    private static IEnumerable<Chart> TitledCharts(NamedSheet group) =>
        group.Sheet.DrawCharts!().Select(chart => chart with { Title = group.Name });
}

/// <summary>The sheet of one subject or one group.</summary>
internal sealed record NamedSheet(string Name, Sheet Sheet);
