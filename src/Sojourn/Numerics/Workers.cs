using System.Runtime.ExceptionServices;

namespace Sojourn.Numerics;

/// <summary>Shares numbered items of work among threads.</summary>
internal static class Workers
{
    /// <summary>
    /// Does items 0 … count − 1 on up to the given number of threads. Each thread makes its own worker, and so its own
    /// scratch space. The first failure stops the rest, and is thrown again with its own type and stack trace.
    /// </summary>
    public static void Run(int count, int? threads, Func<Action<int>> makeWorker, CancellationToken cancellation)
    {
        int itemsTaken = 0;
        ExceptionDispatchInfo? failure = null;

        void Work()
        {
            try
            {
                Action<int>? worker = null;
                while (failure is null)
                {
                    int item = Interlocked.Increment(ref itemsTaken) - 1;
                    if (item >= count)
                    {
                        return;
                    }

                    cancellation.ThrowIfCancellationRequested();
                    worker ??= makeWorker();
                    worker(item);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        // The calling thread is one of the workers.
        int threadCount = Math.Min(count, Count(threads));
        var otherThreads = new Thread[Math.Max(0, threadCount - 1)];
        for (int i = 0; i < otherThreads.Length; i++)
        {
            otherThreads[i] = new Thread(Work) { IsBackground = true };
            otherThreads[i].Start();
        }

        Work();
        foreach (Thread thread in otherThreads)
        {
            thread.Join();
        }

        failure?.Throw();
    }

    /// <summary>The number of threads that a request gets, where null asks for all. More than the cores would only cost memory.</summary>
    public static int Count(int? threads)
    {
        int available = Math.Max(2, Environment.ProcessorCount);
        return Math.Min(threads ?? available, available);
    }
}
