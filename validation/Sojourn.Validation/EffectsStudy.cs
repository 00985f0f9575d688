using MathNet.Numerics.Distributions;
using Sojourn.IO;
using static Sojourn.Validation.MarkdownTable;

namespace Sojourn.Validation;

/// <summary>
/// Proportional hazards on a two-humped baseline, with a normal and a binary covariate. The credible intervals should hold the true
/// effects, and the model should predict better than a Weibull regression.
/// </summary>
internal static class EffectsStudy
{
    private const int Replicates = 300;
    private const double NumericEffect = 0.5;
    private const double BinaryEffect = -0.7;

    /// <summary>Each replicate's losses are averaged over this many new subjects.</summary>
    private const int NewSubjects = 4;

    // The targets.
    private const double MinCoverage = 0.9;
    private const double MaxCoverage = 0.99;
    private const double MinGainOverWeibull = 0.05;

    private static readonly int[] SampleSizes = [100, 1000];

    public static bool Run()
    {
        WriteHeader("Stays", "Coverage, numeric", "Coverage, binary", "Loss", "Weibull regression", "The true law");
        bool met = true;
        foreach (int stays in SampleSizes)
        {
            Result[] results = Replication.Run(Replicates, replicate => RunOnce(stays, new Random((1000 * stays) + replicate)));
            double numericCoverage = results.Share(result => result.CoversNumeric);
            double binaryCoverage = results.Share(result => result.CoversBinary);
            double loss = results.Average(result => result.Loss);
            double weibullLoss = results.Average(result => result.WeibullLoss);
            double trueLoss = results.Average(result => result.TrueLoss);

            met &= numericCoverage.IsWithin(MinCoverage, MaxCoverage) && binaryCoverage.IsWithin(MinCoverage, MaxCoverage);
            met &= loss < weibullLoss - MinGainOverWeibull;
            WriteRow($"{stays}", Percent(numericCoverage), Percent(binaryCoverage), $"{loss:F3}", $"{weibullLoss:F3}", $"{trueLoss:F3}");
        }

        return met;
    }

    private static Result RunOnce(int stays, Random random)
    {
        var rows = new StayRow[stays];
        for (int id = 0; id < stays; id++)
        {
            var subject = Covariates.Draw(random);
            rows[id] = StayRow.Draw(id, subject.Truth, random) with { X = subject.X, Z = subject.Z };
        }

        SemiMarkovModel model = StayRow.Fit(rows, new ReadOptions { Covariates = ["X", "Z"] });
        Answer<EffectRow> effects = model.Effects(Replication.DrawOnOneThread);
        var weibull = new WeibullRegression(rows);
        Covariates[] subjects = [.. Enumerable.Range(0, NewSubjects).Select(_ => Covariates.Draw(random))];
        return new Result(
            CoversNumeric: NumericEffect.IsWithin(effects[0].Lower, effects[0].Upper),
            CoversBinary: BinaryEffect.IsWithin(effects[1].Lower, effects[1].Upper),
            Loss: subjects.Average(subject => ExpectedLoss.Of(model.Given(("X", subject.X), ("Z", subject.Z)), subject.Truth)),
            WeibullLoss: subjects.Average(subject => ExpectedLoss.Of(step => weibull.Survival(step, subject.X, subject.Z), subject.Truth)),
            TrueLoss: subjects.Average(subject => ExpectedLoss.Of(subject.Truth.Survival, subject.Truth))
        );
    }

    private sealed record Covariates(double X, int Z)
    {
        public TrueDistribution Truth => TrueDistribution.TwoHumped.WithLogHazardRatio((NumericEffect * X) + (BinaryEffect * Z));

        public static Covariates Draw(Random random) => new(Normal.Sample(random, 0, 1), random.Next(2));
    }

    private sealed record Result(bool CoversNumeric, bool CoversBinary, double Loss, double WeibullLoss, double TrueLoss);
}
