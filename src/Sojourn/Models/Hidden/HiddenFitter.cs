using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Ingestion;
using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>Runs the chains, and makes a model of what they saw.</summary>
internal static class HiddenFitter
{
    /// <summary>About so many sweeps are kept whole, as the parts of the posterior.</summary>
    private const int Kept = 400;

    public static HiddenModel Fit(HiddenProblem problem, CancellationToken cancellation)
    {
        (Timeline data, HiddenOptions options) = (problem.Data, problem.Options);
        var decoding = new Decoding(problem);
        (List<double[]>[] traces, List<HiddenSample>[] kept) = (new List<double[]>[options.Chains], new List<HiddenSample>[options.Chains]);
        Dictionary<Position, int>[] lasts = [.. Enumerable.Range(0, data.Subjects).Select(_ => new Dictionary<Position, int>())];
        var firsts = new Dictionary<StayKey, int>();
        Run(problem, Kept, cancellation: cancellation, observe: (number, chain, order, keep) =>
        {
            (traces[number] ??= []).Add(chain.Trace(order));
            lock (decoding)
            {
                decoding.Add(chain.Paths, order);
                foreach ((int subject, List<Segment> path) in keep ? chain.Paths.Index() : [])
                {
                    (int first, int last, int states) = (path[0].State, path[^1].State, order.Length);
                    CollectionsMarshal.GetValueRefOrAddDefault(
                        lasts[subject],
                        new Position(order[last % states], path[^1].Steps - 1, last >= states),
                        out _
                    )++;
                    CollectionsMarshal.GetValueRefOrAddDefault(
                        firsts,
                        new StayKey(order[first % states], 0, first >= states ? StayKey.None : 0, StayKey.None),
                        out _
                    )++;
                }
            }

            if (keep)
            {
                (kept[number] ??= []).Add(
                    chain.Sample(order, new SeededRandom(SplitMix.Fork((ulong)options.Seed, -1 - number - (64L * traces[number].Count))))
                );
            }
        });

        HiddenSample[] samples = [.. kept.SelectMany(own => own)];
        (string[] states, options) = options.Changepoints
            ? HiddenProblem.Regimes(decoding.States + 1, options)
            : ([.. problem.Structure.States], options);
        var histories = new Histories(
            data.Grid,
            data.Series.Options with
            {
                Step = data.Grid.Step,
            },
            states,
            HiddenPosterior.Average(samples.Select(sample => Array.FindAll(sample.Stays, stay => !stay.Key.IsCensored))),
            [.. lasts.Select((cells, subject) => SubjectOf(data, subject, cells, samples.Length))],
            Tally.Sum(firsts.Select(first => new Tally(first.Key, (double)first.Value / samples.Length))),
            data.Times.Max()
        )
        {
            Notes = [.. data.Series.Notes, .. data.Notes],
        };
        var hidden = new HiddenPosterior(
            problem.Emission,
            problem.Emission.Parameters,
            data.Series.Columns,
            options.Changepoints,
            problem.MeanStay,
            samples,
            Convergence.Of(traces)
        )
        {
            Decoding = decoding,
        };
        return hidden.ToModel(histories, options with { Progress = null });
    }

    /// <summary>
    /// Runs every chain. After each sweep past the warm-up, the observer gets the chain's number, the chain, the label of each
    /// of its states, and whether the sweep is one of the few to keep.
    /// </summary>
    public static void Run(HiddenProblem problem, int kept, Action<int, Chain, int[], bool> observe, CancellationToken cancellation)
    {
        HiddenOptions options = problem.Options;
        (int warmUp, long done) = (options.Sweeps / 3, 0);
        int every = Math.Max(1, (options.Sweeps - warmUp) * options.Chains / kept);

        // The end of the first chain's warm-up labels the states for all. If it has not settled by then, R-hat shows it.
        var first = new Lazy<(Chain Chain, Labels? Labels)>(() => WarmUp(0));
        Workers.Run(options.Chains, options.Threads, () => RunChain, cancellation);

        void RunChain(int number)
        {
            Chain chain = (number == 0 ? first.Value : WarmUp(number)).Chain;
            for (int left = options.Sweeps - warmUp - 1; left >= 0; left--)
            {
                Sweep(chain);
                observe(number, chain, chain.Order(first.Value.Labels), left % every == 0);
            }
        }

        (Chain Chain, Labels? Labels) WarmUp(int number)
        {
            Chain chain = problem.Start(new SeededRandom(SplitMix.Fork((ulong)options.Seed, number)), cancellation);
            var last = new List<double[][]>();
            for (int left = warmUp; left > 0; left--)
            {
                Sweep(chain);
                last.AddRange(
                    problem.IsExchangeable && chain is StateChain states && left <= Math.Clamp(warmUp / 4, 4, 60) ? [states.Parameters] : []
                );
            }

            return (chain, last.Count > 0 ? new Labels(last, problem.Emission) : null);
        }

        void Sweep(Chain chain)
        {
            cancellation.ThrowIfCancellationRequested();
            chain.Sweep();
            options.Progress?.Report(Interlocked.Increment(ref done) / ((double)options.Sweeps * options.Chains));
        }
    }

    private static Subject SubjectOf(Timeline data, int subject, Dictionary<Position, int> counts, int samples)
    {
        // The likeliest state comes first, at its likeliest age.
        Position[] cells =
        [
            .. counts
                .GroupBy(cell => cell.Key.State)
                .OrderByDescending(state => state.Sum(cell => cell.Value))
                .ThenBy(state => state.Key)
                .SelectMany(state => state.OrderByDescending(cell => cell.Value).ThenBy(cell => (cell.Key.Age, cell.Key.UnknownStart)))
                .Select(cell => cell.Key with { Weight = (double)cell.Value / samples }),
        ];
        double seen = data.Times[data.Offsets[subject + 1] - 1];
        return new Subject
        {
            Id = data.Series.Tracks[subject].Id,
            State = cells[0].State,
            Start = data.Grid.After(seen, -cells[0].Age),
            Seen = seen,
            Clock = seen,
            UnknownStart = cells[0].UnknownStart,
            PossiblePositions = cells,
        };
    }
}
