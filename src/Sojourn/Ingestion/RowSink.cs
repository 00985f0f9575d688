using System.Runtime.CompilerServices;
using Sojourn.Time;

namespace Sojourn.Ingestion;

/// <summary>
/// Takes rows from a source, numbers their subjects and passes them to a consumer. With many interleaved subjects that is mostly
/// waiting for memory, so it is done in batches. Once the source has proved long, the consumer runs on a second thread.
/// </summary>
internal sealed class RowSink : IDisposable
{
    /// <summary>A source with fewer batches than this is read on one thread.</summary>
    private const int BatchesBeforeThread = 16;

    private readonly NamePool subjects;
    private readonly RowOrder order;
    private readonly RowConsumer consumer;
    private readonly bool mayUseThread;
    private BatchWorker? worker;
    private RowBatch batch = new();
    private int batchesSent;

    // Both threads use these two.
    private volatile bool isStopped;
    private volatile bool hasWorkerFailed;

    private RowSink(Pass pass, RowConsumer consumer, bool mayUseThread)
    {
        subjects = pass.Subjects;
        Grid = pass.Grid;
        States = pass.States;
        Profiles = pass.Profiles;
        TrackedValues = pass.TrackedValues;
        BadRows = pass.BadRows;
        order = pass.Order;
        this.consumer = consumer;
        this.mayUseThread = mayUseThread;
    }

    /// <summary>The grid in whose raw unit the source gives lengths.</summary>
    public TimeGrid Grid { get; }

    /// <summary>Where the source numbers the states of its rows.</summary>
    public StateNames States { get; }

    /// <summary>Where the source numbers the profiles of its rows.</summary>
    public NamePool Profiles { get; }

    /// <summary>Where the source numbers its rows' values of the tracked columns.</summary>
    public NamePool TrackedValues { get; }

    /// <summary>Where the source reports a row that it cannot read, if that is tolerated.</summary>
    public BadRowLog BadRows { get; }

    /// <summary>Feeds the rows of a source to a consumer.</summary>
    /// <returns>
    /// False if the second thread met a fault. The pass must then be made again on one thread: only so is the fault sure to be
    /// the first, and safe to describe while no names are being added.
    /// </returns>
    public static bool TryDrain(IRowSource source, Pass pass, RowConsumer consumer, bool mayUseThread)
    {
        var sink = new RowSink(pass, consumer, mayUseThread);
        using (sink)
        {
            source.Read(sink);
            sink.SendBatch();
        }

        // Disposal has waited for the second thread.
        return !sink.hasWorkerFailed;
    }

    /// <returns>False if the pass is of no further use.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(in HistoryRow row, ReadOnlySpan<byte> id)
    {
        bool hasRoom = batch.Add(row, id);
        return hasRoom || SendBatch();
    }

    public void Dispose() => worker?.Dispose();

    private bool SendBatch()
    {
        batch.NumberSubjects(subjects);
        order.Add(batch.Rows);
        batchesSent++;
        if (batchesSent == BatchesBeforeThread && mayUseThread)
        {
            worker = new BatchWorker(ConsumeOnWorker);
        }

        if (worker is null)
        {
            Consume(batch);
        }
        else
        {
            batch = worker.Exchange(batch);
        }

        batch.Clear();
        return !isStopped;
    }

    private void ConsumeOnWorker(RowBatch rows)
    {
        try
        {
            Consume(rows);
        }
        catch (Exception)
        {
            hasWorkerFailed = true;
            isStopped = true;
        }
    }

    private void Consume(RowBatch rows)
    {
        for (int first = 0; first < rows.Count; first += RowBatch.PrefetchRows)
        {
            if (isStopped)
            {
                return;
            }

            ReadOnlySpan<HistoryRow> group = rows.GroupFrom(first);
            consumer.Prefetch(group);
            foreach (ref readonly HistoryRow row in group)
            {
                if (!consumer.Add(row))
                {
                    isStopped = true;
                    return;
                }
            }
        }
    }
}
