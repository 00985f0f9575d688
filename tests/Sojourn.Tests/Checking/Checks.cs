namespace Sojourn.Tests;

/// <summary>Runs checks for the tests, which use one data set of each kind. validation/ measures the rates over many.</summary>
internal static class Checks
{
    public static readonly DrawOptions FewDraws = new() { Draws = 100 };

    private static readonly Lazy<CheckResult> Sound = new(() => Of(PlantedFaults.Generate(Fault.None, seed: 1)));
    private static readonly Lazy<CheckResult> Single = new(() => Of(PlantedFaults.Generate(Fault.None, 1, subjects: 1, watched: 4000)));

    /// <summary>The check of 60 histories that meet the model's assumptions, with Weibull stays.</summary>
    public static CheckResult OfSoundData => Sound.Value;

    /// <summary>The check of one such history, of 4,000 steps.</summary>
    public static CheckResult OfOneLongHistory => Single.Value;

    public static CheckResult Of(Histories data, FitOptions options = null) => SemiMarkovModel.Fit(data, options).Check(null, FewDraws);

    /// <summary>One of Sojourn's own scores.</summary>
    public static double Score(this CheckResult result, string metric) =>
        result.Scores.Single(row => row.Model == "sojourn" && row.Metric == metric).Value;

    public static Verdict CrossValidationVerdict(this CheckResult result) => result.Verdicts[0];

    public static Verdict BacktestVerdict(this CheckResult result) => result.Verdicts[1];

    public static Verdict PriorVerdict(this CheckResult result) => result.Verdicts[^1];
}
