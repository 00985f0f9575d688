using Sojourn.Diagnostics;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Processes;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>The answers that come from simulated paths: the paths themselves, and their shares in each state.</summary>
internal static class PathsQuestion
{
    /// <summary>Threads take paths in chunks of so many.</summary>
    private const int PathsPerChunk = 1024;

    public static Answer<RenewalPath<string>> Paths(Query query, Duration? requestedHorizon, int paths)
    {
        int horizon = query.Horizon(requestedHorizon);
        var sampler = new MixtureSampler(query, horizon);
        RequireSome(paths);
        string[] names = [.. query.Model.States];
        return new Answer<RenewalPath<string>>(paths, Path, query.Notes);

        RenewalPath<string> Path(int number)
        {
            // An answer may be read from any thread, and the sampler reuses its buffers.
            lock (sampler)
            {
                ReadOnlySpan<PathEntry> entries = sampler.Sample(number);
                string[] states = new string[entries.Length];
                int[] times = new int[entries.Length];
                for (int i = 0; i < entries.Length; i++)
                {
                    states[i] = names[entries[i].State];
                    times[i] = entries[i].Time;
                }

                return new RenewalPath<string>(states, times, horizon);
            }
        }
    }

    /// <summary>The share of paths in each state at each time.</summary>
    public static Answer<PathShareRow> Shares(Query query, Duration? requestedHorizon, int paths)
    {
        int horizon = query.Horizon(requestedHorizon);
        RequireSome(paths);
        int[] counts = CountByTimeAndState(query, horizon, paths);
        Model model = query.Model;
        return new Answer<PathShareRow>(counts.Length, Row, query.Notes);

        PathShareRow Row(int cell)
        {
            (int time, int state) = Math.DivRem(cell, model.States.Count);
            double share = (double)counts[cell] / paths;
            return new PathShareRow(model.Grid.Time(time), model.States[state], share, Math.Sqrt(share * (1 - share) / paths));
        }
    }

    private static void RequireSome(int paths)
    {
        if (paths < 1)
        {
            throw new SojournException(ErrorCode.InvalidOption, $"{Option.Paths} must be at least 1.");
        }
    }

    /// <summary>Each thread records only the changes in the counts, so a path costs its transitions and not its steps.</summary>
    private static int[] CountByTimeAndState(Query query, int horizon, int paths)
    {
        int states = query.Model.States.Count;
        int chunks = ((paths - 1) / PathsPerChunk) + 1;
        int chunksDone = 0;
        var changesByThread = new List<int[]>();
        Workers.Run(chunks, query.Options.Threads, CreateCounter, query.Cancellation);

        int[] counts = new int[(horizon + 1) * states];
        for (int cell = 0; cell < counts.Length; cell++)
        {
            counts[cell] = cell < states ? 0 : counts[cell - states];
            foreach (int[] changes in changesByThread)
            {
                counts[cell] += changes[cell];
            }
        }

        return counts;

        Action<int> CreateCounter()
        {
            var sampler = new MixtureSampler(query, horizon);
            int[] changes = new int[(horizon + 1) * states];
            lock (changesByThread)
            {
                changesByThread.Add(changes);
            }

            return chunk =>
            {
                int first = chunk * PathsPerChunk;
                AddChanges(sampler, first, Math.Min(PathsPerChunk, paths - first), states, changes);
                query.Options.Progress?.Report((double)Interlocked.Increment(ref chunksDone) / chunks);
            };
        }
    }

    /// <summary>Adds, by time and state, the paths that enter less those that leave.</summary>
    private static void AddChanges(MixtureSampler sampler, int first, int paths, int states, int[] changes)
    {
        for (int path = 0; path < paths; path++)
        {
            ReadOnlySpan<PathEntry> entries = sampler.Sample(first + path);
            changes[entries[0].State]++;
            for (int i = 1; i < entries.Length; i++)
            {
                int row = entries[i].Time * states;
                changes[row + entries[i].State]++;
                changes[row + entries[i - 1].State]--;
            }
        }
    }

    /// <summary>Picks the origin from which each path comes, and samples it there.</summary>
    private sealed class MixtureSampler
    {
        /// <summary>A random stream that neither a state nor a path uses.</summary>
        private const int OriginStream = int.MinValue;

        private readonly long seed;
        private readonly IPathSampler[] samplers;
        private readonly double[] weights;

        public MixtureSampler(Query query, int horizon)
        {
            if (query.Origins.Any(origin => origin.Delay > 0))
            {
                throw new SojournException(
                    ErrorCode.ConflictingOptions,
                    $"Paths start at a subject's last row, and cannot be carried forward to {Option.AsOf}. Use the default method."
                );
            }

            seed = query.Options.Seed;
            IPathSampler SamplerOf(Origin origin) =>
                origin.IsStationary ? new PathSampler(origin, horizon, seed) : new WalkedPaths(origin, horizon, seed);

            samplers = Array.ConvertAll(query.Origins, SamplerOf);
            weights = Array.ConvertAll(query.Origins, origin => origin.TotalWeight);
        }

        public ReadOnlySpan<PathEntry> Sample(int number) => samplers[weights.Length == 1 ? 0 : PickOrigin(number)].Sample(number);

        /// <summary>The origins' weights add up to 1.</summary>
        private int PickOrigin(int number)
        {
            double remaining = new SplitMix(new DrawBatch(seed, number).Key(0, OriginStream)).NextUniform();
            for (int origin = 0; origin < weights.Length - 1; origin++)
            {
                remaining -= weights[origin];
                if (remaining < 0)
                {
                    return origin;
                }
            }

            return weights.Length - 1;
        }
    }
}
