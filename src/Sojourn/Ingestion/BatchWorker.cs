using System.Collections.Concurrent;

namespace Sojourn.Ingestion;

/// <summary>A thread that works on batches of rows in order. A few batches go round between it and the reader, so memory is flat.</summary>
internal sealed class BatchWorker : IDisposable
{
    private const int SpareBatches = 8;

    private readonly BlockingCollection<RowBatch> waiting = [];
    private readonly BlockingCollection<RowBatch> spare = [];
    private readonly Action<RowBatch> work;
    private readonly Thread thread;

    /// <param name="work">What to do with each batch. It must not throw.</param>
    public BatchWorker(Action<RowBatch> work)
    {
        this.work = work;
        for (int i = 0; i < SpareBatches; i++)
        {
            spare.Add(new RowBatch());
        }

        thread = new Thread(Run) { IsBackground = true };
        thread.Start();
    }

    /// <summary>Hands over a full batch, and waits for one that may be filled again.</summary>
    public RowBatch Exchange(RowBatch full)
    {
        waiting.Add(full);
        return spare.Take();
    }

    /// <summary>Waits until every batch has been worked on.</summary>
    public void Dispose()
    {
        waiting.CompleteAdding();
        thread.Join();
        waiting.Dispose();
        spare.Dispose();
    }

    private void Run()
    {
        foreach (RowBatch batch in waiting.GetConsumingEnumerable())
        {
            work(batch);
            spare.Add(batch);
        }
    }
}
