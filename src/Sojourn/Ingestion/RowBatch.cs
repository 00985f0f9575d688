using System.Runtime.CompilerServices;
using Sojourn.Data;

namespace Sojourn.Ingestion;

/// <summary>Consecutive rows, with the ids of their subjects as UTF-8.</summary>
internal sealed class RowBatch
{
    /// <summary>For this many rows at a time, what they need is fetched from memory before any of them is worked on.</summary>
    public const int PrefetchRows = 32;

    private const int MaxRows = 2048;

    /// <summary>A batch is also full when its ids take this much, so that very long ones cannot fill the memory.</summary>
    private const int MaxIdBytes = 1 << 20;

    /// <summary>Room for a full batch lies on the large-object heap, and takes longer to get than a small table takes to read.</summary>
    private const int InitialRows = 32;

    private HistoryRow[] rows = new HistoryRow[InitialRows];

    /// <summary>The id of row i lies in <see cref="ids"/> between offsets i and i + 1.</summary>
    private int[] idOffsets = new int[InitialRows + 1];
    private byte[] ids = new byte[1024];

    public int Count { get; private set; }

    public ReadOnlySpan<HistoryRow> Rows => rows.AsSpan(0, Count);

    /// <returns>Whether there is room for another row.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(in HistoryRow row, ReadOnlySpan<byte> id)
    {
        int index = Count;
        int idStart = idOffsets[index];
        int idEnd = idStart + id.Length;
        if (idEnd > ids.Length)
        {
            Array.Resize(ref ids, 2 * idEnd);
        }

        id.CopyTo(ids.AsSpan(idStart));
        rows[index] = row;
        idOffsets[index + 1] = idEnd;
        Count = index + 1;
        return (Count < rows.Length || TryGrow()) && idEnd < MaxIdBytes;
    }

    public void Clear() => Count = 0;

    /// <summary>The next <see cref="PrefetchRows"/> rows from this one, or as many as there are.</summary>
    public ReadOnlySpan<HistoryRow> GroupFrom(int first) => rows.AsSpan(first, Math.Min(PrefetchRows, Count - first));

    /// <summary>Gives each row the index of its subject.</summary>
    public void NumberSubjects(NamePool subjects)
    {
        for (int index = 0; index < Count; index++)
        {
            if (index % PrefetchRows == 0)
            {
                Prefetch(subjects, index);
            }

            ref HistoryRow row = ref rows[index];
            row.Subject = row.HasSubject ? subjects.Intern(IdOf(index)) : TimedStay.NoSubject;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryGrow()
    {
        if (rows.Length == MaxRows)
        {
            return false;
        }

        Array.Resize(ref rows, MaxRows);
        Array.Resize(ref idOffsets, MaxRows + 1);
        return true;
    }

    /// <returns>A sum of no meaning, without which the compiler would drop the reads.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Prefetch(NamePool subjects, int first)
    {
        int end = Math.Min(first + PrefetchRows, Count);
        int sum = 0;
        for (int index = first; index < end; index++)
        {
            sum += subjects.Prefetch(IdOf(index));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> IdOf(int index) => ids.AsSpan(idOffsets[index], idOffsets[index + 1] - idOffsets[index]);
}
