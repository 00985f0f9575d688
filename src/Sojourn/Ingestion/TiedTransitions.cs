namespace Sojourn.Ingestion;

/// <summary>Puts transitions that share a time in an order in which each starts where the one before it led.</summary>
internal static class TiedTransitions
{
    /// <summary>Whether a row is a transition, or a stay of no length that names where it leads.</summary>
    public static bool TakesNoTime(in HistoryRow row) =>
        row.Kind == RowKind.Transition || (row.Kind == RowKind.Interval && row.End == row.Time && row.Next.IsKnown);

    /// <summary>An order in which the rows chain, as their indices; null if there is none. Their own order is kept where it will do.</summary>
    /// <param name="rows">One subject's rows at one time.</param>
    /// <param name="before">The state that the subject was in before them, if that is known.</param>
    /// <param name="after">The state from which its next row starts, if there is one.</param>
    public static int[]? Chain(HistoryRow[] rows, RowState before, RowState after)
    {
        // A chain with two different ends can start in only one state. A closed one must start where it is to end.
        IEnumerable<RowState> starts = before.IsKnown ? [before] : rows.Select(row => row.State).Distinct();
        int[][] chains = [.. starts.Select(start => WalkFrom(start, rows)).OfType<int[]>()];
        return Array.Find(chains, chain => StateAfter(rows[chain[^1]]) == after) ?? chains.FirstOrDefault();
    }

    public static RowState StateAfter(in HistoryRow row) => row.EndsInTransition ? row.Next.State : row.State;

    /// <summary>Hierholzer's algorithm for a walk that takes every edge once. At each state it tries the earliest row first.</summary>
    private static int[]? WalkFrom(RowState start, HistoryRow[] rows)
    {
        // A row that ends observation can only come last, so it is tried last.
        Dictionary<RowState, Queue<int>> untaken = Enumerable
            .Range(0, rows.Length)
            .OrderBy(row => !rows[row].EndsInTransition)
            .GroupBy(row => rows[row].State)
            .ToDictionary(from => from.Key, from => new Queue<int>(from));

        var walk = new Stack<int>();
        var finished = new Stack<int>();
        while (true)
        {
            RowState state = walk.TryPeek(out int last) ? StateAfter(rows[last]) : start;
            if (untaken.TryGetValue(state, out Queue<int>? onward) && onward.TryDequeue(out int next))
            {
                walk.Push(next);
            }
            else if (walk.TryPop(out int deadEnd))
            {
                finished.Push(deadEnd);
            }
            else
            {
                break;
            }
        }

        // The algorithm gives some order even where no such walk exists.
        int[] order = [.. finished];
        bool chains = order.Length == rows.Length
            && rows[order[0]].State == start
            && order.Zip(order.Skip(1)).All(pair => StateAfter(rows[pair.First]) == rows[pair.Second].State);
        return chains ? order : null;
    }
}
