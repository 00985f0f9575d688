using static Sojourn.Validation.MarkdownTable;

namespace Sojourn.Validation;

/// <summary>What context costs on a true semi-Markov process, and how often a plain fit asks for it there.</summary>
internal static class NeedlessContextStudy
{
    private const int DataSets = 100;

    // The targets.
    private const double MaxBrierRatio = 1.005;
    private const double MinCoverage = 0.9;
    private const double MaxFalseWarnings = 0.05;

    private static readonly Workshop Workshop = new();

    public static bool Run()
    {
        Trial[] trials = Replication.Run(DataSets, dataSet => Try(new Random(dataSet)));
        double ratio = trials.Average(trial => trial.WithContext.Brier) / trials.Average(trial => trial.Without.Brier);
        double coverage = trials.Average(trial => trial.WithContext.Coverage);
        double warned = trials.Share(trial => trial.IsWarned);
        WriteHeader("Brier score with context over without", "95% bands cover, with context", "Without", "A plain fit asks for context");
        WriteRow($"{ratio:F4}", Percent(coverage), Percent(trials.Average(trial => trial.Without.Coverage)), Percent(warned));
        return ratio <= MaxBrierRatio && coverage >= MinCoverage && warned <= MaxFalseWarnings;
    }

    private static Trial Try(Random random)
    {
        History history = Workshop.Observe(random);
        Dictionary<string, double> truths = history
            .Units.Where(unit => unit.State != "done")
            .ToDictionary(unit => unit.Id, unit => Workshop.ChanceDone(unit.State, Workshop.Now - unit.Entered, Workshop.Horizon));
        SemiMarkovModel plain = ContextStudy.Fit(Workshop, history, withContext: false);
        bool isWarned = plain.Notes.Any(note => note.Code == "context-matters");
        return new Trial(Score(ContextStudy.Fit(Workshop, history, withContext: true), truths), Score(plain, truths), isWarned);
    }

    /// <summary>The expected Brier score of the open subjects' forecasts, and the share of their bands that hold the truth.</summary>
    private static Result Score(SemiMarkovModel model, Dictionary<string, double> truths)
    {
        DrawOptions options = Replication.DrawOnOneThread with { Draws = 400 };
        var horizon = new Duration(Workshop.Horizon, TimeUnit.Day);
        (ReachRow Row, double Truth)[] forecasts =
        [
            .. model.Each(start => model.Reach(["done"], start, horizon, options)).Select(each => (each.Answer[^1], truths[each.Subject])),
        ];
        double brier = forecasts.Average(one => Math.Pow(one.Row.Mean - one.Truth, 2) + (one.Truth * (1 - one.Truth)));
        return new Result(brier, forecasts.Share(one => one.Truth.IsWithin(one.Row.Lower, one.Row.Upper)));
    }

    private sealed record Result(double Brier, double Coverage);

    private sealed record Trial(Result WithContext, Result Without, bool IsWarned);
}
