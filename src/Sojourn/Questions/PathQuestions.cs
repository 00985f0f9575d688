using Sojourn.Numerics;
using Sojourn.Processes;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>The answers that come from simulated paths and not from the solver.</summary>
internal static class PathQuestions
{
    private const int PathsPerRun = 1024;

    public static Answer<RenewalPath<string>> Paths(Query asking, Duration? given, int paths)
    {
        int horizon = asking.Horizon(given);
        var sampler = new PartsSampler(asking, horizon);
        string[] names = [.. asking.Model.States];
        return new Answer<RenewalPath<string>>(Checked(paths), Path, asking.Notes);

        RenewalPath<string> Path(int number)
        {
            lock (sampler)
            {
                ReadOnlySpan<(int Time, int State)> entries = sampler.Sample(number);
                (string[] states, int[] times) = (new string[entries.Length], new int[entries.Length]);
                for (int i = 0; i < entries.Length; i++)
                {
                    (times[i], states[i]) = (entries[i].Time, names[entries[i].State]);
                }

                return new RenewalPath<string>(states, times, horizon);
            }
        }
    }

    /// <summary>The share of paths in each state at each time.</summary>
    public static Answer<PathShareRow> Shares(Query asking, Duration? given, int paths)
    {
        (SemiMarkovModel model, DrawOptions options, int horizon) = (asking.Model, asking.Options, asking.Horizon(given));
        int states = model.States.Count,
            runs = ((Checked(paths) - 1) / PathsPerRun) + 1,
            done = 0;
        var changes = new List<int[]>();
        Workers.Run(runs, options.Threads, Counter, asking.Cancellation);
        int[] counts = new int[(horizon + 1) * states];
        for (int cell = 0; cell < counts.Length; cell++)
        {
            counts[cell] = cell < states ? 0 : counts[cell - states];
            foreach (int[] change in changes)
            {
                counts[cell] += change[cell];
            }
        }

        return new Answer<PathShareRow>(counts.Length, Row, asking.Notes);

        PathShareRow Row(int cell)
        {
            double share = (double)counts[cell] / paths;
            return new PathShareRow(
                model.Grid.Time(cell / states),
                model.States[cell % states],
                share,
                Math.Sqrt(share * (1 - share) / paths)
            );
        }

        Action<int> Counter()
        {
            var sampler = new PartsSampler(asking, horizon);
            int[] change = new int[(horizon + 1) * states];
            lock (changes)
            {
                changes.Add(change);
            }

            return run =>
            {
                Count(sampler, run * PathsPerRun, Math.Min(PathsPerRun, paths - (run * PathsPerRun)), states, change);
                options.Progress?.Report((double)Interlocked.Increment(ref done) / runs);
            };
        }
    }

    /// <summary>Adds, by time and state, the paths that enter less those that leave.</summary>
    private static void Count(PartsSampler sampler, int first, int paths, int states, int[] change)
    {
        for (int path = 0; path < paths; path++)
        {
            ReadOnlySpan<(int Time, int State)> entries = sampler.Sample(first + path);
            change[entries[0].State]++;
            for (int i = 1; i < entries.Length; i++)
            {
                change[(entries[i].Time * states) + entries[i].State]++;
                change[(entries[i].Time * states) + entries[i - 1].State]--;
            }
        }
    }

    private static int Checked(int paths) => paths >= 1 ? paths : throw new SojournException("--paths must be at least 1.");

    /// <summary>Picks the part of the start from which each path comes.</summary>
    private sealed class PartsSampler(Query asking, int horizon)
    {
        private const int PartStream = int.MinValue;

        private readonly PathSampler[] samplers = asking.Parts.Any(part => part.Delay > 0)
            ? throw new SojournException(
                "Paths start at a subject's last row, and cannot be carried forward to --as-of. Use the default method."
            )
            : [.. asking.Parts.Select(part => new PathSampler(part, horizon, asking.Options.Seed))];

        private readonly double[] weights = [.. asking.Parts.Select(part => part.Positions.Sum(cell => cell.Weight))];

        public ReadOnlySpan<(int Time, int State)> Sample(int number)
        {
            int part = 0;
            double position =
                weights.Length == 1 ? 0 : new SplitMix(new DrawBatch(asking.Options.Seed, number).Key(0, PartStream)).NextUniform();
            while (part < weights.Length - 1 && (position -= weights[part]) >= 0)
            {
                part++;
            }

            return samplers[part].Sample(number);
        }
    }
}
