using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Sojourn.Ingestion;

/// <summary>
/// Takes rows from a source, numbers their subjects and passes them on. With many interleaved subjects that is mostly waiting
/// for memory, so it is done in batches and, once the source has proved long, they are passed on by a second thread.
/// </summary>
internal sealed class RowSink : IDisposable
{
    private const int BatchRows = 2048,
        FetchedTogether = 32,
        BatchesBeforeThread = 16,
        BatchesInFlight = 8;

    private readonly Pass pass;
    private readonly RowTaker taker;
    private readonly bool mayUseThread;
    private BlockingCollection<Batch>? full,
        empty;
    private Thread? thread;
    private Batch batch = new();
    private int batches;
    private volatile bool stopped,
        failed;

    private RowSink(Pass pass, RowTaker taker, bool mayUseThread) =>
        (this.pass, this.taker, this.mayUseThread, States) = (pass, taker, mayUseThread, pass.States);

    public StateNames States { get; }

    public NamePool Profiles => pass.Profiles;

    /// <summary>
    /// Reads a whole source. False means that the second thread met a fault, and that the pass must be made again without it:
    /// only then is it sure to be the first fault, and safe to describe.
    /// </summary>
    public static bool Drain(IRowSource source, Pass pass, RowTaker taker, bool mayUseThread)
    {
        var sink = new RowSink(pass, taker, mayUseThread);
        using (sink)
        {
            source.Read(sink);
            sink.Send();
        }

        return !sink.failed;
    }

    /// <summary>False means that the pass is of no further use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(in HistoryRow row, ReadOnlySpan<byte> id)
    {
        Batch b = batch;
        int end = b.IdEnds[b.Count] + id.Length;
        if (end > b.Ids.Length)
        {
            Array.Resize(ref b.Ids, 2 * end);
        }

        id.CopyTo(b.Ids.AsSpan(end - id.Length));
        b.Rows[b.Count] = row;
        b.IdEnds[++b.Count] = end;
        return (b.Count < BatchRows && end < 1 << 20) || Send();
    }

    public void Dispose()
    {
        full?.CompleteAdding();
        thread?.Join();
        full?.Dispose();
        empty?.Dispose();
    }

    private bool Send()
    {
        NamePool subjects = pass.Subjects;
        for (int row = 0; row < batch.Count; row++)
        {
            if (row % FetchedTogether == 0)
            {
                Fetch(subjects, batch, row, Math.Min(FetchedTogether, batch.Count - row));
            }

            batch.Rows[row].Subject = batch.Rows[row].Kind >= RowKind.LoneStay ? Pass.NoSubject : subjects.Intern(batch.Id(row));
        }

        if (++batches == BatchesBeforeThread && mayUseThread)
        {
            (full, empty) = ([], [.. Enumerable.Range(0, BatchesInFlight).Select(_ => new Batch())]);
            thread = new Thread(Consume) { IsBackground = true };
            thread.Start();
        }

        if (thread is null)
        {
            Take(batch);
        }
        else
        {
            full!.Add(batch);
            batch = empty!.Take();
        }

        batch.Count = 0;
        return !stopped;
    }

    private void Consume()
    {
        foreach (Batch next in full!.GetConsumingEnumerable())
        {
            try
            {
                Take(next);
            }
            catch (Exception)
            {
                stopped = failed = true;
            }

            empty!.Add(next);
        }
    }

    private void Take(Batch b)
    {
        for (int first = 0; first < b.Count && !stopped; first += FetchedTogether)
        {
            Span<HistoryRow> rows = b.Rows.AsSpan(first, Math.Min(FetchedTogether, b.Count - first));
            taker.Expect(rows);
            foreach (ref HistoryRow row in rows)
            {
                if (!taker.Add(row))
                {
                    stopped = true;
                    return;
                }
            }
        }
    }

    /// <summary>Gives a sum of no meaning, without which the compiler would drop the reads.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Fetch(NamePool subjects, Batch b, int first, int count)
    {
        int sum = 0;
        for (int row = first; row < first + count; row++)
        {
            sum += subjects.Fetch(b.Id(row));
        }

        return sum;
    }

    private sealed class Batch
    {
        public readonly HistoryRow[] Rows = new HistoryRow[BatchRows];
        public readonly int[] IdEnds = new int[BatchRows + 1];
        public byte[] Ids = new byte[1024];
        public int Count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ReadOnlySpan<byte> Id(int row) => Ids.AsSpan(IdEnds[row], IdEnds[row + 1] - IdEnds[row]);
    }
}
