using Sojourn.Data;
using Sojourn.Ingestion;
using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>Records what the chains draw, and makes a model of it.</summary>
internal sealed class HiddenFitter
{
    /// <summary>About so many sweeps are kept whole, as the parts of the posterior.</summary>
    private const int SamplesKept = 400;

    private readonly HiddenProblem problem;

    // By chain. Only a chain's own thread adds to its lists.
    private readonly List<double[]>[] traces;
    private readonly List<HiddenSample>[] samples;

    // All chains add to these, under the lock.
    private readonly Lock countsLock = new();
    private readonly Decoding decoding;
    private readonly PathEnds pathEnds;

    private HiddenFitter(HiddenProblem problem)
    {
        this.problem = problem;
        traces = [.. Enumerable.Range(0, problem.Options.Chains).Select(_ => new List<double[]>())];
        samples = [.. Enumerable.Range(0, problem.Options.Chains).Select(_ => new List<HiddenSample>())];
        decoding = new Decoding(problem);
        pathEnds = new PathEnds(problem.Data);
    }

    public static HiddenModel Fit(HiddenProblem problem, CancellationToken cancellation)
    {
        var fitter = new HiddenFitter(problem);
        ChainRunner.Run(problem, SamplesKept, fitter.Record, cancellation);
        return fitter.MakeModel();
    }

    private void Record(FinishedSweep sweep)
    {
        List<double[]> trace = traces[sweep.ChainNumber];
        trace.Add(sweep.Chain.Trace(sweep.Labels));
        lock (countsLock)
        {
            decoding.Add(sweep.Chain.Paths, sweep.Labels);
            if (sweep.IsKept)
            {
                pathEnds.Add(sweep.Chain.Paths, sweep.Labels);
            }
        }

        if (sweep.IsKept)
        {
            // The chains have the random streams from 0 up, and each sweep of each chain has a negative one of its own.
            long stream = -1 - sweep.ChainNumber - ((long)HiddenRules.MaxChains * trace.Count);
            var random = new SeededRandom(SplitMix.Fork((ulong)problem.Options.Seed, stream));
            samples[sweep.ChainNumber].Add(sweep.Chain.Sample(sweep.Labels, random));
        }
    }

    private HiddenModel MakeModel()
    {
        HiddenOptions options = problem.Options with { Progress = null };
        string[] states = [.. problem.Structure.States];
        if (options.Changepoints)
        {
            // One more state stands for the regimes that are yet to come.
            states = SeriesStructure.NumberedStates(decoding.StateCount + 1);
            options = Regimes.InLine(states, options);
        }

        HiddenSample[] allSamples = [.. samples.SelectMany(ofChain => ofChain)];
        Histories histories = MeanHistories(states, allSamples);
        var posterior = new HiddenPosterior(
            problem.Emission,
            problem.Emission.Parameters,
            problem.Data.Series.Columns,
            HasRegimes: options.Changepoints,
            problem.MeanStay,
            allSamples,
            ChainDiagnostics.Of(traces)
        )
        {
            Decoding = decoding,
            ExactStates = [.. Enumerable.Range(0, problem.IsExact.Length).Where(state => problem.IsExact[state])],
        };
        return HiddenModel.Create(posterior, histories, options);
    }

    /// <summary>What stands in for observed histories: the posterior means of the stays, and each subject's possible positions.</summary>
    private Histories MeanHistories(string[] states, HiddenSample[] allSamples)
    {
        Timeline data = problem.Data;
        HistoryOptions options = data.Series.Options with { Step = data.Grid.Step };

        // The open stays are those of the subjects.
        Tally[] ended = HiddenSample.AverageStays(allSamples.Select(sample => Array.FindAll(sample.Stays, stay => !stay.Key.IsCensored)));
        Subject[] subjects = pathEnds.Subjects();
        if (problem.Options.Panel)
        {
            // The model's levels are its states, among which may be some that no visit showed.
            int StateOf(int name) => problem.Structure.FromData[name];
            subjects = Array.ConvertAll(subjects, subject => subject with { Rows = subject.Rows!.Recode(StateOf) });
        }

        return new Histories(data.Grid, options, states, ended, subjects, pathEnds.FirstStays(), data.Times.Max())
        {
            Notes = [.. data.Series.Notes, .. data.Notes],
            TrackedColumns = data.Series.TrackedColumns,
            Rejects = data.Series.Rejects,
        };
    }
}
