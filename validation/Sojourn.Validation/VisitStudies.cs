using Sojourn.IO;
using static Sojourn.Validation.MarkdownTable;

namespace Sojourn.Validation;

/// <summary>The default fit to panel data, with covariates, on subjects of <see cref="IllnessProcess"/>.</summary>
internal static class VisitStudies
{
    private const int Subjects = 200;
    private const int Replicates = 100;

    // Beside msm, so many data sets are fitted, and each is scored on so many other subjects.
    private const int ScoredReplicates = 8;
    private const int HeldOutSubjects = 300;

    private const int SmallSubjects = 30;
    private const int TruthPaths = 100_000;

    // The targets.
    private const double MinCoverage = 0.9;
    private const double MaxCoverage = 0.98;
    private const double MaxLossRatioOnMarkov = 1.01;
    private const int MinSettled = 99;
    private const double MaxDailyGap = 0.02;

    private static readonly int[] CheckedTimes = [6, 12, 24, 36, 48];
    private static readonly IllnessProcess[] Processes = [IllnessProcess.WeibullStays, IllnessProcess.TwoHumped, IllnessProcess.Markov];
    private static readonly ReadOptions WithTwo = new() { Covariates = ["x", "z"] };

    /// <summary>How often 95% bands hold the effects, and the occupancy of a subject whose covariates are zero.</summary>
    public static bool Coverage()
    {
        WriteHeader("Stays", "Effects", "Standard error", "Occupancy", "Standard error", "Fits that warn of a shape");
        bool isMet = true;
        foreach (IllnessProcess process in Processes)
        {
            var random = new Random(0);
            string[][] paths = [.. Enumerable.Range(0, TruthPaths).Select(_ => process.Path(0, 0, random))];
            Dictionary<(double, string), double> truth = CheckedTimes
                .SelectMany(time => paths.CountBy(path => ((double)time, path[time])))
                .ToDictionary(count => count.Key, count => (double)count.Value / TruthPaths);

            (double Effects, double Occupancy, bool Warns)[] results = Replication.Run(Replicates, replicate =>
                Cover(process, truth, replicate + 1)
            );
            (double Mean, double Error) effects = MeanOf([.. results.Select(result => result.Effects)]);
            (double Mean, double Error) occupancy = MeanOf([.. results.Select(result => result.Occupancy)]);
            string warned = Percent(results.Share(result => result.Warns));
            WriteRow(
                process.Name,
                Percent(effects.Mean),
                Percent(effects.Error),
                Percent(occupancy.Mean),
                Percent(occupancy.Error),
                warned
            );
            isMet &= Covers(effects) && Covers(occupancy);
        }

        return isMet;
    }

    /// <summary>The log loss of each held-out visit given those before it, beside msm's.</summary>
    public static bool Loss()
    {
        WriteHeader("Stays", "Sojourn", "msm", "Ratio", "Data sets on which Sojourn is better");
        bool isMet = true;
        foreach (IllnessProcess process in Processes)
        {
            (VisitRow[] Fitted, VisitRow[] HeldOut)[] sets = Replication.Run(ScoredReplicates, replicate =>
                (Simulate(process, Subjects, replicate + 1), Simulate(process, HeldOutSubjects, Replicates + replicate + 1))
            );
            double[] own = Replication.Run(sets.Length, i => LossOf(Fit(process, sets[i].Fitted, WithTwo), sets[i].HeldOut));
            double[] msm = Msm.Run("loss", sets);
            double ratio = own.Average() / msm.Average();
            int wins = own.Zip(msm).Count(pair => pair.First < pair.Second);
            WriteRow(process.Name, $"{own.Average():F4}", $"{msm.Average():F4}", $"{ratio:F3}", $"{wins} of {sets.Length}");
            isMet &= ratio < (process == IllnessProcess.Markov ? MaxLossRatioOnMarkov : 1);
        }

        return isMet;
    }

    /// <summary>Small data sets with three covariates and a rare transition.</summary>
    public static bool Convergence()
    {
        IllnessProcess process = IllnessProcess.WeibullStays.WithRareDeath();
        VisitRow[][] sets = Replication.Run(Replicates, replicate => Simulate(process, SmallSubjects, replicate + 1));
        bool Settles(int i) => !Fit(process, sets[i], new() { Covariates = ["x", "z", "w"] }).Notes.Any(note => note.Code == "convergence");

        int settled = Replication.Run(sets.Length, Settles).Count(settles => settles);
        double[] msm = Msm.Run("converges", sets.Select(set => (set, Array.Empty<VisitRow>())));
        WriteHeader("Data sets", "Sojourn settles", "msm reports an optimum", "msm also gives standard errors");
        WriteRow($"{sets.Length}", $"{settled}", $"{msm.Count(outcome => outcome >= 1)}", $"{msm.Count(outcome => outcome == 2)}");
        return settled >= MinSettled;
    }

    /// <summary>Visits at every step, fitted as panel data and as exact times.</summary>
    public static bool Daily()
    {
        WriteHeader("Stays", "Largest gap in occupancy, in points", "Largest gap in an effect, in standard deviations");
        bool isMet = true;
        foreach (IllnessProcess process in Processes)
        {
            VisitRow[] visits = [.. process.Visits(1000, new Random(1), minGap: 1, maxGap: 1)];
            SemiMarkovModel panel = Fit(process, visits, WithTwo);
            var exact = SemiMarkovModel.Fit(HistoryReader.FromRows(visits, WithTwo));
            Answer<ForecastRow> ForecastOf(SemiMarkovModel model) => model.Forecast(Start.From("well"), IllnessProcess.LastStep);

            double gap = ForecastOf(panel).Zip(ForecastOf(exact), (own, other) => Math.Abs(own.Mean - other.Mean)).Max();
            double effectGap = panel
                .Effects()
                .Zip(exact.Effects(), (own, other) => Math.Abs(own.Mean - other.Mean) / (other.Upper - other.Lower))
                .Max();
            WriteRow(process.Name, $"{100 * gap:F1}", $"{2 * 1.96 * effectGap:F2}");
            isMet &= gap <= MaxDailyGap;
        }

        return isMet;
    }

    private static VisitRow[] Simulate(IllnessProcess process, int subjects, int seed) => [.. process.Visits(subjects, new Random(seed))];

    private static SemiMarkovModel Fit(IllnessProcess process, VisitRow[] visits, ReadOptions reading) =>
        SemiMarkovModel.FitHidden(
            SeriesReader.FromRows(visits, reading),
            new()
            {
                Panel = true,
                Allow = process.Allowed,
                Threads = 1,
            }
        );

    private static (double Effects, double Occupancy, bool Warns) Cover(
        IllnessProcess process,
        Dictionary<(double, string), double> truth,
        int seed
    )
    {
        double TruthOf(EffectRow row)
        {
            TrueTransition transition = process.Transitions.Single(one => one.From == row.From && one.To == row.To);
            return row.Covariate == "x" ? transition.X : transition.Z;
        }

        SemiMarkovModel model = Fit(process, Simulate(process, Subjects, seed), WithTwo);
        EffectRow[] effects = [.. model.Effects()];
        Answer<ForecastRow> forecast = model
            .Given(("x", 0), ("z", 0))
            .Forecast(Start.From("well"), CheckedTimes[^1], Replication.DrawOnOneThread);
        ForecastRow[] rows = [.. forecast.Where(row => CheckedTimes.Contains((int)row.Time))];
        return (
            effects.Share(row => TruthOf(row).IsWithin(row.Lower, row.Upper)),
            rows.Share(row => truth.GetValueOrDefault((row.Time, row.State)).IsWithin(row.Lower, row.Upper)),
            model.Notes.Any(note => note.Code == "unknown-shape")
        );
    }

    /// <summary>Each visit after a subject's first is forecast from a new subject that has the visits before it.</summary>
    private static double LossOf(SemiMarkovModel model, VisitRow[] heldOut)
    {
        List<VisitRow> pasts = [];
        List<(int Steps, string State)> outcomes = [];
        foreach (VisitRow[] visits in heldOut.GroupBy(visit => visit.Id, (_, own) => own.ToArray()))
        {
            for (int next = 1; next < visits.Length; next++)
            {
                pasts.AddRange(visits[..next].Select(visit => visit with { Id = outcomes.Count }));
                outcomes.Add((visits[next].Time - visits[next - 1].Time, visits[next].State));
            }
        }

        SemiMarkovModel scoring = model.ForSeries(SeriesReader.FromRows(pasts, WithTwo));
        int horizon = outcomes.Max(outcome => outcome.Steps);
        var forecasts = scoring.Each(start => scoring.Forecast(start, horizon));
        return forecasts
            .Zip(outcomes, (own, outcome) => own.Answer.Single(row => row.Time == outcome.Steps && row.State == outcome.State))
            .Average(row => -Math.Log(row.Mean));
    }

    private static (double Mean, double Error) MeanOf(double[] values)
    {
        double mean = values.Average();
        return (mean, Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Length - 1) / values.Length));
    }

    private static bool Covers((double Mean, double Error) share) =>
        share.Mean.IsWithin(MinCoverage - (2 * share.Error), MaxCoverage + (2 * share.Error));
}
