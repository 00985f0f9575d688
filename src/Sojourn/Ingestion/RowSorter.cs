using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>
/// Holds every row of a pass, and replays them by subject and time. Rows at the same time keep their order, unless
/// their table is newest first or they are transitions that chain only in another.
/// </summary>
internal sealed class RowSorter(NamePool subjects, RowOrder rowOrder) : RowConsumer
{
    // The rows are held in chunks, so that making room never copies them.
    private const int ChunkBits = 14;
    private const int ChunkRows = 1 << ChunkBits;
    private const int MaxRows = int.MaxValue / 2;

    /// <summary>What sorting needs besides the row itself: its place in the order, and at most one subject's bounds.</summary>
    private const double IndexBytesPerRow = 2 * sizeof(int);

    private readonly List<HistoryRow[]> chunks = [];
    private int count;

    private ref HistoryRow this[int index] => ref CollectionsMarshal.AsSpan(chunks)[index >> ChunkBits][index & (ChunkRows - 1)];

    /// <summary>How many sets of tied transitions were put in another order.</summary>
    public long ReorderedTies { get; private set; }

    public override bool Add(in HistoryRow row)
    {
        if (count >> ChunkBits == chunks.Count)
        {
            AddChunk();
        }

        this[count] = row;
        count++;
        return true;
    }

    public void Replay(RowConsumer consumer, CancellationToken cancellation)
    {
        // Sorting by subject takes linear time, and leaves only short runs to sort by time.
        int[] order = OrderBySubject(out int[] groupEnds);
        ObserveOrder(order);
        Comparison<int> byTime = CompareTimes;
        int groupStart = 0;
        foreach (int groupEnd in groupEnds)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<int> group = order.AsSpan(groupStart..groupEnd);
            group.Sort(byTime);
            ChainTies(group);
            foreach (int index in group)
            {
                consumer.Add(this[index]);
            }

            groupStart = groupEnd;
        }
    }

    /// <param name="order">The rows subject by subject, each one's in the order of the source.</param>
    private void ObserveOrder(int[] order)
    {
        for (int i = 1; i < order.Length; i++)
        {
            if (GroupOf(order[i - 1]) == GroupOf(order[i]))
            {
                rowOrder.AddPair(this[order[i - 1]], this[order[i]], areAdjacent: order[i] == order[i - 1] + 1);
            }
        }
    }

    /// <summary>Reorders each run of transitions at one time among a subject's sorted rows, so that they chain.</summary>
    private void ChainTies(Span<int> group)
    {
        int first = 0;
        while (first < group.Length)
        {
            int end = first + 1;
            while (end < group.Length && AreTiedTransitions(group[first], group[end]))
            {
                end++;
            }

            if (end - first > 1)
            {
                RowState before = first > 0 ? TiedTransitions.StateAfter(this[group[first - 1]]) : RowState.None;
                RowState after = end < group.Length ? this[group[end]].State : RowState.None;
                Chain(group[first..end], before, after);
            }

            first = end;
        }
    }

    private bool AreTiedTransitions(int first, int second) =>
        this[first].Time == this[second].Time && TiedTransitions.TakesNoTime(this[first]) && TiedTransitions.TakesNoTime(this[second]);

    private void Chain(Span<int> tied, RowState before, RowState after)
    {
        int[] indices = tied.ToArray();
        if (TiedTransitions.Chain(Array.ConvertAll(indices, index => this[index]), before, after) is not int[] chain)
        {
            return;
        }

        Array.ConvertAll(chain, row => indices[row]).CopyTo(tied);
        if (!tied.SequenceEqual(indices))
        {
            ReorderedTies++;
        }
    }

    private void AddChunk()
    {
        double bytes = count < MaxRows ? (Unsafe.SizeOf<HistoryRow>() + IndexBytesPerRow) * count : double.MaxValue;
        Limits.RequireMemory(
            bytes,
            $"Sorting more than {Words.Count(count, "row")}",
            $"Sort the file by time first; it is then read in constant memory."
        );
        chunks.Add(new HistoryRow[ChunkRows]);
    }

    /// <summary>A counting sort into groups: one for each subject, and a last one for the rows of no subject.</summary>
    /// <returns>The indices of the rows, group after group.</returns>
    private int[] OrderBySubject(out int[] groupEnds)
    {
        // Each group's entry is first its size, then its start, and then moves on to its end as its rows are placed.
        int[] bounds = new int[subjects.Count + 1];
        for (int index = 0; index < count; index++)
        {
            bounds[GroupOf(index)]++;
        }

        int start = 0;
        for (int group = 0; group < bounds.Length; group++)
        {
            int size = bounds[group];
            bounds[group] = start;
            start += size;
        }

        int[] order = new int[count];
        for (int index = 0; index < count; index++)
        {
            int group = GroupOf(index);
            order[bounds[group]] = index;
            bounds[group]++;
        }

        groupEnds = bounds;
        return order;
    }

    private int GroupOf(int index)
    {
        ref HistoryRow row = ref this[index];
        return row.HasSubject ? row.Subject : subjects.Count;
    }

    private int CompareTimes(int firstIndex, int secondIndex)
    {
        ref HistoryRow first = ref this[firstIndex];
        ref HistoryRow second = ref this[secondIndex];
        int order = first.Time.CompareTo(second.Time);
        if (order == 0 && first.Kind is RowKind.Interval or RowKind.AtRisk)
        {
            // A stay of no length comes before the one that starts with it.
            bool firstHasLength = first.End != first.Time;
            bool secondHasLength = second.End != second.Time;
            order = firstHasLength.CompareTo(secondHasLength);
        }

        if (order == 0 && first.HasTime && first.Place.Table == second.Place.Table && rowOrder.IsNewestFirst(first.Place.Table))
        {
            order = second.Place.Line.CompareTo(first.Place.Line);
        }

        return order != 0 ? order : firstIndex.CompareTo(secondIndex);
    }
}
