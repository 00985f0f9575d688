using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Holds every row of a pass and replays them by subject and time, ties in their first order.</summary>
internal sealed class RowSorter(Pass pass) : RowTaker
{
    private const int ChunkBits = 14;
    private readonly List<HistoryRow[]> chunks = [];
    private int count;

    private ref HistoryRow this[int index] => ref CollectionsMarshal.AsSpan(chunks)[index >> ChunkBits][index & ((1 << ChunkBits) - 1)];

    public override bool Add(in HistoryRow row)
    {
        if (count >> ChunkBits == chunks.Count)
        {
            Limits.RequireMemory(
                count < int.MaxValue / 2 ? (Unsafe.SizeOf<HistoryRow>() + 8.0) * count : double.MaxValue,
                $"Sorting more than {Words.Count(count, "row")}",
                $"Sort the file by time first; it is then read in constant memory."
            );
            chunks.Add(new HistoryRow[1 << ChunkBits]);
        }

        this[count++] = row;
        return true;
    }

    public void Replay(RowTaker sink, CancellationToken cancellation)
    {
        // A counting sort by subject, which leaves only short runs to sort by time.
        int[] ends = new int[pass.Subjects.Count + 2];
        for (int i = 0; i < count; i++)
        {
            ends[Group(i) + 1]++;
        }

        for (int group = 1; group < ends.Length; group++)
        {
            ends[group] += ends[group - 1];
        }

        int[] order = new int[count];
        for (int i = 0; i < count; i++)
        {
            order[ends[Group(i)]++] = i;
        }

        Comparison<int> byTime = Compare;
        for (int group = 0, first = 0; group <= pass.Subjects.Count; first = ends[group++])
        {
            cancellation.ThrowIfCancellationRequested();
            Span<int> rows = order.AsSpan(first..ends[group]);
            rows.Sort(byTime);
            foreach (int row in rows)
            {
                sink.Add(this[row]);
            }
        }
    }

    private int Group(int index) => this[index].Kind >= RowKind.LoneStay ? pass.Subjects.Count : this[index].Subject;

    private int Compare(int a, int b)
    {
        ref HistoryRow first = ref this[a],
            second = ref this[b];
        int order = first.Time.CompareTo(second.Time);
        if (order == 0 && first.Kind is RowKind.Interval or RowKind.Risk)
        {
            // A stay of no length comes before the one that starts with it.
            order = (first.End != first.Time).CompareTo(second.End != second.Time);
        }

        return order != 0 ? order : a.CompareTo(b);
    }
}
