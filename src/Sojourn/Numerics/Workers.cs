using System.Runtime.ExceptionServices;

namespace Sojourn.Numerics;

internal static class Workers
{
    /// <summary>
    /// Does items 0 … count − 1 on up to the given number of threads. Each thread makes its own worker, and so its own
    /// scratch space. The first failure stops the rest and is thrown as it was.
    /// </summary>
    public static void Run(int count, int? threads, Func<Action<int>> makeWorker, CancellationToken cancellation)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;

        void Work()
        {
            try
            {
                Action<int>? worker = null;
                for (int item; failure is null && (item = Interlocked.Increment(ref next)) < count;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    (worker ??= makeWorker())(item);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        var others = new Thread[Math.Max(0, Math.Min(count, Count(threads)) - 1)];
        for (int i = 0; i < others.Length; i++)
        {
            others[i] = new Thread(Work) { IsBackground = true };
            others[i].Start();
        }

        Work();
        foreach (Thread other in others)
        {
            other.Join();
        }

        failure?.Throw();
    }

    /// <summary>The threads that a request gets: more than the cores would only cost memory.</summary>
    public static int Count(int? threads) => Math.Min(threads ?? int.MaxValue, Math.Max(2, Environment.ProcessorCount));
}
