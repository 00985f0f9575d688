using static Sojourn.Validation.MarkdownTable;

namespace Sojourn.Validation;

/// <summary>Whether forecasts of totals are right on operations with weekends, wear and an economy, with context and without.</summary>
internal static class ContextStudy
{
    private const int DataSets = 100;
    private const double Level = 0.9;

    // A mean forecast must be within a tenth of the truth, or within two subjects.
    private const double MaxRelativeError = 0.1;
    private const double MaxAbsoluteError = 2;

    public static readonly Dictionary<string, Operation> Operations = new()
    {
        ["ward"] = new Ward(),
        ["fleet"] = new Fleet(),
        ["desk"] = new Desk(),
        ["stress"] = new LoanBook(hasShocks: false),
        ["shocks"] = new LoanBook(hasShocks: true),
    };

    public static bool Run(IEnumerable<Operation> operations)
    {
        WriteHeader(
            "Total",
            "Truth",
            "With context",
            "Its mean error",
            "Its 90% interval covers",
            "Without context",
            "Its interval covers"
        );
        bool met = true;
        foreach (Operation operation in operations)
        {
            Trial[] trials = Replication.Run(DataSets, dataSet => Try(operation, new Random(dataSet)));
            double truth = trials.Average(trial => trial.Truth);
            double error = trials.Average(trial => Math.Abs(trial.WithContext.Mean - trial.Truth));
            double coverage = trials.Average(trial => trial.WithContext.Covers);
            met &= error <= Math.Max(MaxAbsoluteError, MaxRelativeError * truth) && IsCalibrated(coverage, DataSets);
            WriteRow(
                operation.Name,
                $"{truth:F1}",
                $"{trials.Average(trial => trial.WithContext.Mean):F1}",
                $"{error:F1}",
                Percent(coverage),
                $"{trials.Average(trial => trial.Without.Mean):F1}",
                Percent(trials.Average(trial => trial.Without.Covers))
            );
        }

        return met;
    }

    /// <summary>Whether a coverage lies between 85% and 95%, give or take two standard errors.</summary>
    public static bool IsCalibrated(double coverage, int dataSets)
    {
        double margin = 2 * Math.Sqrt(Level * (1 - Level) / dataSets);
        return coverage.IsWithin(0.85 - margin, 0.95 + margin);
    }

    /// <summary>
    /// The probability that an outcome's rank among the draws is in their central 90%, with ties broken at random. An interval of whole
    /// numbers would cover more, and all of the time where the total is sure to be 0.
    /// </summary>
    public static double Covers(IReadOnlyList<double> draws, double outcome)
    {
        double below = draws.Count(draw => draw < outcome) / (draws.Count + 1.0);
        double tied = (1 + draws.Count(draw => draw == outcome)) / (draws.Count + 1.0);
        return Math.Max(0, Math.Min(below + tied, (1 + Level) / 2) - Math.Max(below, (1 - Level) / 2)) / tied;
    }

    public static SemiMarkovModel Fit(Operation operation, History history, bool withContext)
    {
        var reading = new HistoryOptions
        {
            Step = operation.Step,
            Until = operation.TimeOf(operation.Now),
            Covariates = operation.Covariates,
        };
        FitOptions fitting = Replication.FitOnOneThread with
        {
            Context = withContext ? ContextTerms.Auto : ContextTerms.None,
            Series = withContext ? operation.Series : [],
        };
        var model = SemiMarkovModel.Fit(Histories.FromEvents(history.Events, reading), fitting);
        return withContext && operation.Scenario.Count > 0 ? model.Under(operation.Scenario) : model;
    }

    private static Trial Try(Operation operation, Random random)
    {
        History history = operation.Observe(random);
        int outcome = Operation.Total(operation.Continue(history, random));
        double truth = operation.ExpectedTotal(history, random);
        return new Trial(truth, Forecast(withContext: true), Forecast(withContext: false));

        Result Forecast(bool withContext)
        {
            DrawOptions options = Replication.DrawOnOneThread with { Draws = 400, KeepDraws = true };
            Duration horizon = operation.Step with { Value = operation.Horizon * operation.Step.Value };
            var total = new CensusOptions
            {
                Horizon = horizon,
                Sum = operation.Counted,
                Count = CensusCount.Entries,
            };
            Answer<CensusRow> census = Fit(operation, history, withContext).Totals(total, options);
            return new Result(census[^1].Mean, Covers(census.DrawsOf(census.Count - 1), outcome));
        }
    }

    private sealed record Result(double Mean, double Covers);

    private sealed record Trial(double Truth, Result WithContext, Result Without);
}
