using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Models.Hidden;

/// <summary>Scores numbers of hidden states by their one-step forecasts of the end of every series, which the fit does not see.</summary>
internal static class HiddenScores
{
    /// <summary>A forecast is averaged over about so many sweeps.</summary>
    private const int Samples = 40;

    /// <summary>The last fifth of each series is held out.</summary>
    private const int StepsPerHeldOutStep = 5;

    private const int MinHeldOutRows = 5;

    /// <summary>A loss within so many standard errors of the lowest counts as equally good.</summary>
    private const double StandardErrors = 2;

    public static Answer<HiddenScoreRow> Of(Series series, int[] stateCounts, HiddenOptions options, CancellationToken cancellation)
    {
        if (stateCounts.Length == 0 || options.Panel || options.Changepoints)
        {
            throw new SojournException(
                stateCounts.Length == 0 ? ErrorCode.MissingOption : ErrorCode.ConflictingOptions,
                $"Scores compare numbers of hidden states. "
                    + $"Give some with {Option.ScoredStates}, and no {Option.Panel} or {Option.Changepoints}."
            );
        }

        int[] counts = [.. stateCounts.Distinct().Order()];
        double[] LossesOf(int count) => HeldOutLosses(HiddenProblem.Of(series, options with { States = count }), cancellation);
        double[][] losses = Array.ConvertAll(counts, LossesOf);
        double[] bestLosses = losses.MinBy(byRow => byRow.Average())!;
        HiddenScoreRow[] rows = [.. counts.Zip(losses, (count, byRow) => Compare(count, byRow, bestLosses))];

        HiddenScoreRow simplestGood = rows.First(row => row.Difference <= StandardErrors * row.Se);
        Note[] notes = [.. series.Notes, HiddenNotes.BestStateCount(simplestGood.States)];
        return new Answer<HiddenScoreRow>(rows.Length, row => rows[row], notes);
    }

    /// <summary>The losses are of the same rows, so their differences are taken row by row.</summary>
    private static HiddenScoreRow Compare(int states, double[] losses, double[] bestLosses)
    {
        double[] differences = [.. losses.Zip(bestLosses, (loss, best) => loss - best)];
        double mean = differences.Average();
        double variance = differences.Sum(difference => (difference - mean) * (difference - mean)) / (differences.Length - 1);
        return new HiddenScoreRow(states, losses.Average(), mean, Math.Sqrt(variance / differences.Length));
    }

    /// <summary>For each held-out row, minus the logarithm of its density given the rows before it, averaged over the posterior.</summary>
    private static double[] HeldOutLosses(HiddenProblem problem, CancellationToken cancellation)
    {
        Timeline whole = problem.Data;
        int[] heldOut = HeldOutSteps(whole);

        // By chain and step, the logarithm of the sum of the densities. A chain's own thread adds to its row.
        double[][] logSums = new double[problem.Options.Chains][];
        for (int chain = 0; chain < logSums.Length; chain++)
        {
            logSums[chain] = new double[whole.Times.Length];
            Array.Fill(logSums[chain], double.NegativeInfinity);
        }

        int samples = 0;
        void Observe(FinishedSweep sweep)
        {
            if (sweep.IsKept)
            {
                Interlocked.Increment(ref samples);
                AddDensities((StateChain)sweep.Chain, whole, logSums[sweep.ChainNumber]);
            }
        }

        ChainRunner.Run(problem with { Data = Without(whole, heldOut) }, Samples, Observe, cancellation);
        return Array.ConvertAll(heldOut, step => Math.Log(samples) - logSums.Select(ofChain => ofChain[step]).Aggregate(LaneMath.LogAdd));
    }

    /// <summary>The steps of the timeline that lie in the last part of a series, and have a row.</summary>
    private static int[] HeldOutSteps(Timeline data)
    {
        var steps = new List<int>();
        for (int subject = 0; subject < data.Subjects; subject++)
        {
            int count = data.StepsOf(subject) / StepsPerHeldOutStep;
            steps.AddRange(Enumerable.Range(data.Offsets[subject + 1] - count, count).Where(data.IsObserved));
        }

        if (steps.Count < MinHeldOutRows)
        {
            throw new SojournException(
                ErrorCode.TooLittleData,
                $"The last fifth of the series holds only {Words.Count(steps.Count, "row")}, too few to score. "
                    + $"Choose {Option.HiddenStates:K} by what you know of the process."
            );
        }

        return [.. steps];
    }

    /// <summary>A copy in which the rows of some steps are missing.</summary>
    private static Timeline Without(Timeline data, int[] steps)
    {
        double[] values = [.. data.Values];
        foreach (int step in steps)
        {
            values.AsSpan(step * data.Width, data.Width).Fill(double.NaN);
        }

        return data with { Values = values };
    }

    private static void AddDensities(StateChain chain, Timeline data, double[] logSums)
    {
        for (int subject = 0; subject < data.Subjects; subject++)
        {
            ReadOnlySpan<double> logDensities = chain.Score(data, subject);
            Span<double> sums = logSums.AsSpan(data.Offsets[subject], logDensities.Length);
            for (int step = 0; step < sums.Length; step++)
            {
                sums[step] = LaneMath.LogAdd(sums[step], logDensities[step]);
            }
        }
    }
}
