using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>
/// Samples the change-points of one series. The regimes' parameters are integrated out, for a new regime could otherwise
/// only be born with a lucky draw from the prior. All regimes share one law of length.
/// </summary>
internal sealed class RegimeChain : Chain
{
    public const int MaxRegimes = 200;

    private readonly int steps,
        size;
    private readonly double[] sums,
        statistics,
        logs,
        logSurvival,
        logEnded;
    private readonly SampledLaw law;

    // The first step of each regime, and then the end.
    private List<int> cuts;

    public RegimeChain(HiddenProblem problem, Random random)
        : base(problem, random)
    {
        (steps, size) = (problem.Data.Longest, problem.Emission.Statistics);
        (sums, statistics, logs, logSurvival, logEnded) = (
            new double[(steps + 1) * size],
            new double[size],
            new double[steps],
            new double[steps + 1],
            new double[steps + 1]
        );
        for (int step = 0; step < steps; step++)
        {
            problem.Emission.Add(problem.Data.Rows(0, step, 1), statistics);
            statistics.CopyTo(sums, (step + 1) * size);
        }

        law = new SampledLaw(problem.Specs[0], HiddenPosterior.PriorOf(problem.Specs[0], problem.MeanStay));
        law.Draw(random);
        cuts = [.. Enumerable.Range(0, random.Next(0, 20)).Select(_ => random.Next(0, steps)).Append(0).Append(steps).Distinct().Order()];
    }

    public override void Sweep()
    {
        law.Extend(steps);
        for (int step = 1; step <= steps; step++)
        {
            (logEnded[step], logSurvival[step]) = (
                logSurvival[step - 1] + Math.Log(law.Ends(0, step - 1)),
                logSurvival[step - 1] + Math.Log(law.Survive(step - 1))
            );
        }

        ToggleEachStep();
        ShiftEachCut();
        Paths[0].Clear();
        Paths[0].AddRange(cuts.Zip(cuts.Skip(1)).Select((ends, regime) => new Segment(regime, ends.First, ends.Second - ends.First)));
        law.Learn(HiddenPosterior.Pooled(Stays(), 0), Random);
    }

    public override int[] Order(Labels? labels) => [.. Enumerable.Range(0, MaxRegimes)];

    public override HiddenSample Sample(int[] order, Random other) =>
        new(
            [law.Theta],
            Stays(),
            [
                .. Paths[0].Select(regime => Problem.Emission.Draw(Between(regime.Start, regime.Start + regime.Steps), other)),
                Problem.Emission.Draw(Between(0, 0), other),
            ]
        );

    public override double[] Trace(int[] order) =>
        [Paths[0].Count, Paths[0].Sum(regime => Problem.Emission.LogEvidence(Between(regime.Start, regime.Start + regime.Steps)))];

    private void ToggleEachStep()
    {
        List<int> kept = [0];
        (int From, int To, double Score) whole = default;
        for (int step = 1, next = 1; step < steps; step++)
        {
            next += cuts[next] == step ? 1 : 0;
            (int from, int to) = (kept[^1], cuts[next]);
            whole = (whole.From, whole.To) == (from, to) ? whole : (from, to, Score(from, to));
            if (
                Random.NextDouble() * (1 + Math.Exp(whole.Score - Score(from, step) - Score(step, to))) < 1
                && kept.Count + cuts.Count - next <= MaxRegimes
            )
            {
                kept.Add(step);
            }
        }

        cuts = [.. kept, steps];
    }

    private void ShiftEachCut()
    {
        for (int cut = 1; cut < cuts.Count - 1; cut++)
        {
            (int from, int to) = (cuts[cut - 1], cuts[cut + 1]);
            for (int step = from + 1; step < to; step++)
            {
                logs[step] = Score(from, step) + Score(step, to);
            }

            cuts[cut] = from + 1 + Weights.PickByLogs(logs.AsSpan((from + 1)..to), Random);
        }
    }

    /// <summary>The log probability of a regime's length and rows. The last is open.</summary>
    private double Score(int from, int to) =>
        Problem.Emission.LogEvidence(Between(from, to)) + (to == steps ? logSurvival[to - from - 1] : logEnded[to - from]);

    private double[] Between(int from, int to)
    {
        for (int i = 0; i < size; i++)
        {
            statistics[i] = sums[(to * size) + i] - sums[(from * size) + i];
        }

        return statistics;
    }
}
