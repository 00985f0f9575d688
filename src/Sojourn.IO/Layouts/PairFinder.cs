using Sojourn.Diagnostics;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;

namespace Sojourn.IO.Layouts;

/// <summary>Matches columns of times with their columns of statuses, such as rel with rel.s, or os_time with os_event.</summary>
internal static class PairFinder
{
    private static readonly char[] Separators = ['.', '_', '-', ' ', ':'];

    // The words, before or after a milestone's name, that mark each column of its pair.
    private static readonly string[] StatusWords = ["s", "status", "stat", "event", "ev", "e", "d", "delta", "ind", "indicator", "flag"];
    private static readonly string[] TimeWords = ["t", "time", "days", "day", "weeks", "months", "years", "date", "dt", "at"];

    private enum Mark
    {
        None,
        Time,
        Status,
    }

    /// <summary>The pairs that both their names and their cells show, among all the columns.</summary>
    public static ColumnPair[] Evident(ColumnFinder finder) => Evident(finder, finder.Header.Columns.Where(finder.IsFree));

    /// <summary>The same among some of the columns, in their order.</summary>
    public static ColumnPair[] Evident(ColumnFinder finder, IEnumerable<Column> columns) =>
        [.. ByName(finder, columns).Where(pair => HoldsStatuses(finder, pair.Status) && HoldsTimes(finder, pair.Time))];

    /// <summary>Pairs all the columns of a range: by their names or, failing that, each with its neighbour.</summary>
    public static ColumnPair[] InRange(ColumnFinder finder, Column[] range)
    {
        range = TimeRoles.WithoutTimesOfDay(finder, range);
        List<ColumnPair> pairs = [.. ByName(finder, range)];
        Column[] rest = [.. range.Where(column => !pairs.Exists(pair => pair.Time == column || pair.Status == column))];
        foreach (Column[] neighbours in rest.Chunk(2))
        {
            Column[] statuses = Array.FindAll(neighbours, column => HoldsStatuses(finder, column));
            if (neighbours.Length < 2 || statuses.Length != 1 || Math.Abs(neighbours[0].Index - neighbours[1].Index) > 1)
            {
                throw new SojournException(
                    ErrorCode.MissingColumn,
                    $"{finder.Header.Quoted(neighbours[0])} is in {Option.Columns}, and is not in a pair of a time and a status of 0 or 1. "
                        + $"Narrow the range, or name each pair alike, as in rel and rel.s."
                );
            }

            Column time = neighbours.Single(column => column != statuses[0]);
            pairs.Add(new ColumnPair(finder.Header.NameOf(time), time, statuses[0]));
        }

        return [.. pairs.OrderBy(pair => Array.IndexOf(range, pair.Time))];
    }

    private static IEnumerable<ColumnPair> ByName(ColumnFinder finder, IEnumerable<Column> columns)
    {
        MarkedName[] names = [.. columns.Select(column => Split(finder.Header.NameOf(column), column))];
        foreach (IGrouping<string, MarkedName> alike in names.GroupBy(name => name.Stem, StringComparer.OrdinalIgnoreCase))
        {
            MarkedName[] halves = alike.Key.Length > 0 ? WithoutTimeOfDay(finder, [.. alike]) : [];
            if (halves is [MarkedName first, MarkedName second] && first.Mark != second.Mark)
            {
                bool isTimeFirst = first.Mark == Mark.Time || second.Mark == Mark.Status;
                yield return isTimeFirst
                    ? new ColumnPair(alike.Key, first.Column, second.Column)
                    : new ColumnPair(alike.Key, second.Column, first.Column);
            }
        }
    }

    /// <summary>A milestone has three columns where its time is split into a date and a time of day.</summary>
    private static MarkedName[] WithoutTimeOfDay(ColumnFinder finder, MarkedName[] alike)
    {
        if (alike.Length != 3)
        {
            return alike;
        }

        Column[] times = [.. alike.Where(name => name.Mark != Mark.Status).Select(name => name.Column)];
        Column[] dates = TimeRoles.WithoutTimesOfDay(finder, times);
        return Array.FindAll(alike, name => name.Mark == Mark.Status || dates.Contains(name.Column));
    }

    private static MarkedName Split(string name, Column column)
    {
        int lastWord = StartOfLastWord(name);
        if (lastWord > 0 && MarkOf(name[lastWord..]) != Mark.None)
        {
            return new MarkedName(name[..lastWord].TrimEnd(Separators), MarkOf(name[lastWord..]), column);
        }

        int firstBreak = name.IndexOfAny(Separators);
        if (firstBreak > 0 && MarkOf(name[..firstBreak]) != Mark.None)
        {
            return new MarkedName(name[firstBreak..].TrimStart(Separators), MarkOf(name[..firstBreak]), column);
        }

        return new MarkedName(name, Mark.None, column);
    }

    /// <summary>A word starts after a separator, or at a capital after a small letter.</summary>
    private static int StartOfLastWord(string name)
    {
        for (int index = name.Length - 1; index > 0; index--)
        {
            if (Separators.Contains(name[index - 1]) || (char.IsUpper(name[index]) && char.IsLower(name[index - 1])))
            {
                return index;
            }
        }

        return 0;
    }

    private static Mark MarkOf(string word)
    {
        if (StatusWords.Contains(word, StringComparer.OrdinalIgnoreCase))
        {
            return Mark.Status;
        }

        return TimeWords.Contains(word, StringComparer.OrdinalIgnoreCase) ? Mark.Time : Mark.None;
    }

    /// <summary>Where the user has listed the codes for censoring, any single digit may be a status.</summary>
    private static bool HoldsStatuses(ColumnFinder finder, Column column)
    {
        var codes = new EventCodes(finder.Options);
        bool IsStatus(string cell) =>
            YesOrNo.Parse(cell) is not null || codes.IsCensored(cell) || (codes.AreGiven && cell is [>= '0' and <= '9']);

        return MostCellsAre(finder, column, IsStatus);
    }

    private static bool HoldsTimes(ColumnFinder finder, Column column) =>
        MostCellsAre(finder, column, cell => NumberText.LooksLikeNumber(cell) || DateText.LooksLikeDate(cell));

    /// <summary>A majority is enough, so that a bad cell is refused in its own row.</summary>
    private static bool MostCellsAre(ColumnFinder finder, Column column, Func<string, bool> test)
    {
        string[] cells = [.. finder.Header.Values(column).Where(cell => !MissingCells.IsMissing(cell))];
        return cells.Length == 0 || 2 * cells.Count(test) > cells.Length;
    }

    private sealed record MarkedName(string Stem, Mark Mark, Column Column);
}
