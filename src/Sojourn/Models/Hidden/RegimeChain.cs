using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>
/// Samples the change-points of one series. The regimes' emission parameters are integrated out, for otherwise a new regime could
/// appear only with a lucky draw from their prior.
/// </summary>
internal sealed class RegimeChain : Chain
{
    /// <summary>A chain starts with fewer change-points than this, at random steps.</summary>
    private const int FirstChangesLimit = 20;

    private readonly int steps;
    private readonly StayDistribution distribution;

    /// <summary>For each step and then the end, the emission's statistics of all the rows before it.</summary>
    private readonly double[] cumulativeStatistics;

    // By length, under the present draw: the log probability of outlasting so many steps, and of ending at the last of them.
    private readonly double[] logSurvival;
    private readonly double[] logEnding;

    // Scratch space.
    private readonly double[] statistics;
    private readonly double[] logWeights;

    /// <summary>The first step of each regime, and then the end of the series.</summary>
    private List<int> cuts;

    public RegimeChain(HiddenProblem problem, Random random)
        : base(problem, random)
    {
        steps = problem.Data.Longest;
        logSurvival = new double[steps + 1];
        logEnding = new double[steps + 1];
        logWeights = new double[steps];
        statistics = new double[problem.Emission.Statistics];
        cumulativeStatistics = new double[(steps + 1) * statistics.Length];
        for (int step = 0; step < steps; step++)
        {
            problem.Emission.Add(problem.Data.Rows(0, step, 1), statistics);
            statistics.CopyTo(cumulativeStatistics, (step + 1) * statistics.Length);
        }

        distribution = new StayDistribution(problem.Specs[0], problem.MeanStay);
        distribution.DrawUrns(random);
        cuts = DrawFirstCuts(steps, random);
    }

    private List<Segment> Path => Paths[0];

    public override void Sweep()
    {
        TabulateLengths();
        ToggleEachStep();
        ShiftEachCut();

        Path.Clear();
        for (int regime = 0; regime < cuts.Count - 1; regime++)
        {
            Path.Add(new Segment(regime, cuts[regime], cuts[regime + 1] - cuts[regime]));
        }

        distribution.Learn(Regimes.Pool(Stays(), state: 0), Random);
    }

    /// <summary>A regime's label is its place in time.</summary>
    public override int[] Labels(LabelReference? reference) => [.. Enumerable.Range(0, Regimes.MaxCount)];

    public override HiddenSample Sample(int[] labels, Random otherRandom)
    {
        var parameters = new List<double[]>();
        foreach (Segment regime in Path)
        {
            parameters.Add(Problem.Emission.Draw(StatisticsOf(regime.Start, regime.End), otherRandom));
        }

        // A regime that is yet to come has no rows, and so is drawn from the prior.
        parameters.Add(Problem.Emission.Draw(StatisticsOf(0, 0), otherRandom));
        return new HiddenSample([distribution.Theta], Stays(), [.. parameters]);
    }

    public override double[] Trace(int[] labels)
    {
        double logEvidence = Path.Sum(regime => Problem.Emission.LogEvidence(StatisticsOf(regime.Start, regime.End)));
        return [Path.Count, logEvidence];
    }

    private static List<int> DrawFirstCuts(int steps, Random random)
    {
        List<int> drawn = [0, steps];
        int changes = random.Next(0, FirstChangesLimit);
        for (int change = 0; change < changes; change++)
        {
            drawn.Add(random.Next(0, steps));
        }

        return [.. drawn.Distinct().Order()];
    }

    private void TabulateLengths()
    {
        distribution.DrawAges(steps);
        for (int age = 0; age < steps; age++)
        {
            logEnding[age + 1] = logSurvival[age] + Math.Log(distribution.Hazard(channel: 0, age));
            logSurvival[age + 1] = logSurvival[age] + Math.Log(distribution.Survival(age));
        }
    }

    /// <summary>A Gibbs step for each step in turn, on whether a regime begins there given all other cuts.</summary>
    private void ToggleEachStep()
    {
        // The steps before the present one have their new cuts, and those after it still have their old ones.
        List<int> newCuts = [0];
        int nextOldCut = 1;

        // The score of one regime across the step, which holds until a cut on either side changes.
        double? logMerged = null;
        for (int step = 1; step < steps; step++)
        {
            if (cuts[nextOldCut] == step)
            {
                nextOldCut++;
                logMerged = null;
            }

            int start = newCuts[^1];
            int end = cuts[nextOldCut];
            logMerged ??= LogScore(start, end);
            double oddsAgainstCut = Math.Exp(logMerged.Value - LogScore(start, step) - LogScore(step, end));
            bool drawsCut = Random.NextDouble() * (1 + oddsAgainstCut) < 1;
            int regimesWithCut = newCuts.Count + cuts.Count - nextOldCut;
            if (drawsCut && regimesWithCut <= Regimes.MaxCount)
            {
                newCuts.Add(step);
                logMerged = null;
            }
        }

        newCuts.Add(steps);
        cuts = newCuts;
    }

    /// <summary>A Gibbs step for each change-point in turn, on where it lies between its neighbours.</summary>
    private void ShiftEachCut()
    {
        for (int cut = 1; cut < cuts.Count - 1; cut++)
        {
            int start = cuts[cut - 1];
            int end = cuts[cut + 1];
            int earliest = start + 1;
            for (int step = earliest; step < end; step++)
            {
                logWeights[step] = LogScore(start, step) + LogScore(step, end);
            }

            cuts[cut] = earliest + Weights.PickByLogs(logWeights.AsSpan(earliest..end), Random);
        }
    }

    /// <summary>The log probability of the length and the rows of a regime that runs from its start to just before its end.</summary>
    private double LogScore(int start, int end)
    {
        // The last regime is censored, and has outlasted all its steps but one.
        double logLength = end == steps ? logSurvival[end - start - 1] : logEnding[end - start];
        return Problem.Emission.LogEvidence(StatisticsOf(start, end)) + logLength;
    }

    /// <summary>The statistics of the rows from the start to just before the end. Valid until the next call.</summary>
    private double[] StatisticsOf(int start, int end)
    {
        int count = statistics.Length;
        for (int i = 0; i < count; i++)
        {
            statistics[i] = cumulativeStatistics[(end * count) + i] - cumulativeStatistics[(start * count) + i];
        }

        return statistics;
    }
}
