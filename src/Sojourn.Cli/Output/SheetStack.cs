using Sojourn.Reporting;

namespace Sojourn.Cli.Output;

/// <summary>Joins sheets of one shape, one after another, under a first column that tells them apart.</summary>
internal static class SheetStack
{
    /// <summary>With more groups than this, a note that concerns only some of them is left out.</summary>
    private const int MaxGroupsWithOwnNotes = 8;

    /// <summary>The parts may be computed while they are written, so each hands its notes to the terminal when its turn comes.</summary>
    public static Sheet Of(string nameColumn, string[] columns, IEnumerable<NamedSheet> parts, Terminal terminal) =>
        new([nameColumn, .. columns], RowsOf(parts, terminal));

    /// <summary>A note that all groups share is said once. Any other begins with the name of its group.</summary>
    public static Sheet OfGroups(NamedSheet[] groups, Terminal terminal)
    {
        Sheet first = groups[0].Sheet;
        Note[] shared = [.. first.Notes.Where(note => Array.TrueForAll(groups, group => group.Sheet.Notes.Contains(note)))];
        bool keepOwnNotes = groups.Length <= MaxGroupsWithOwnNotes;
        IEnumerable<NamedSheet> parts = groups.Select(group =>
        {
            IEnumerable<Note> notes = keepOwnNotes ? group.Sheet.Notes.Except(shared).Select(note => About(group.Name, note)) : [];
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

    private static Note About(string group, Note note) => note with { Template = $"{group}: {note.Template}" };

    private static IEnumerable<Chart> TitledCharts(NamedSheet group) =>
        group.Sheet.DrawCharts!().Select(chart => chart with { Title = group.Name });
}

/// <summary>The sheet of one subject or one group.</summary>
internal sealed record NamedSheet(string Name, Sheet Sheet);
