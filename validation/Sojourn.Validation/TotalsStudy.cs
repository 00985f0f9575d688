using MathNet.Numerics.Distributions;
using static Sojourn.Validation.MarkdownTable;

namespace Sojourn.Validation;

/// <summary>Whether the intervals of totals, and their probabilities of passing a limit, hold on the simulated operations.</summary>
internal static class TotalsStudy
{
    private const int DataSets = 50;

    /// <summary>Each forecast is scored on so many futures, which are far cheaper than fits.</summary>
    private const int Futures = 20;

    private const int BedDays = 14;

    /// <summary>Each forecast is asked about so many limits, which are draws of its own total.</summary>
    private const int Limits = 2;

    private const int Bins = 3;

    private static readonly Dictionary<string, Total> Totals = new()
    {
        ["ward"] = new("Beds in use after 14 days, with learned arrivals", new Ward(), Beds),
        ["stress"] = new("Loss in money over a year, if unemployment rises to 8%", new LoanBook(hasShocks: false), Loss),
        ["shocks"] = new("Loss in money over a year, under common shocks", new LoanBook(hasShocks: true), Loss),
        ["fleet"] = new("Failures in a quarter", new Fleet(), Failures),
    };

    public static IEnumerable<string> Names => Totals.Keys;

    public static bool Run(IEnumerable<string> names)
    {
        WriteHeader("Total", "Mean forecast", "Mean outcome", "90% interval covers", "Mean `p_above`, and the share above, in three bins");
        bool met = true;
        foreach (Total total in names.Select(name => Totals[name]))
        {
            Trial[] trials = Replication.Run(DataSets, dataSet => Try(total, new Random(dataSet)));
            (double coverage, double error) = MeanAndError([.. trials.Select(trial => trial.Covers)]);
            met &= coverage.IsWithin(0.85 - (2 * error), 0.95 + (2 * error));
            List<string> bins = [];
            for (int bin = 0; bin < Bins; bin++)
            {
                // The limits of one data set are not independent, so each data set counts once in a bin.
                Tail[] tails = [.. trials.SelectMany(trial => trial.Tails.Where(tail => BinOf(tail) == bin).Take(1))];
                (double gap, double gapError) = MeanAndError([.. tails.Select(tail => tail.Observed - tail.Forecast)]);
                met &= Math.Abs(gap) <= 3 * gapError;
                bins.Add($"{tails.Average(tail => tail.Forecast):F2}, {tails.Average(tail => tail.Observed):F2} ± {gapError:F2}");
            }

            WriteRow(
                total.Name,
                $"{trials.Average(trial => trial.Mean):N1}",
                $"{trials.Average(trial => trial.Outcome):N1}",
                $"{Percent(coverage)} ± {100 * error:F1}",
                string.Join("; ", bins)
            );
        }

        return met;
    }

    private static int BinOf(Tail tail) => Math.Min(Bins - 1, (int)(tail.Forecast * Bins));

    private static (double Mean, double Error) MeanAndError(double[] values)
    {
        double mean = values.Average();
        return (mean, Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Length - 1) / values.Length));
    }

    private static Question Beds(Operation ward, History history, Random random)
    {
        string[] beds = ["ward", "intensive"];
        double InUse() => ward.Continue(history, random, withArrivals: true, BedDays).Count(unit => beds.Contains(unit.State));
        return new Question(new CensusOptions { Horizon = BedDays, Sum = beds, LearnArrivals = true }, InUse);
    }

    private static Question Loss(Operation book, History history, Random random)
    {
        Dictionary<string, double> balances = history.Units.ToDictionary(unit => unit.Id, _ => 10 * LogNormal.Sample(random, 0, 1));
        double Lost() => book.Continue(history, random).Sum(unit => unit.Entries * balances[unit.Id]);
        return new Question(new CensusOptions { Horizon = book.Horizon, Sum = book.Counted, Amounts = balances }, Lost);
    }

    private static Question Failures(Operation fleet, History history, Random random) =>
        new(
            new CensusOptions { Horizon = fleet.Horizon, Sum = fleet.Counted, Count = CensusCount.Entries },
            () => Operation.Total(fleet.Continue(history, random))
        );

    private static Trial Try(Total total, Random random)
    {
        History history = total.Operation.Observe(random);
        Question question = total.Ask(total.Operation, history, random);
        double[] outcomes = [.. Enumerable.Range(0, Futures).Select(_ => question.Outcome())];
        SemiMarkovModel model = ContextStudy.Fit(total.Operation, history, withContext: true);
        DrawOptions options = Replication.DrawOnOneThread with { Draws = 200, KeepDraws = true, Seed = random.Next() };

        Answer<CensusRow> pilot = model.Totals(question.Census, options with { Draws = Limits, Seed = random.Next() });
        List<double> draws = [];
        List<Tail> tails = [];
        foreach (double limit in pilot.DrawsOf(pilot.Count - 1))
        {
            Answer<CensusRow> census = model.Totals(question.Census with { Above = limit }, options with { Seed = random.Next() });
            draws.AddRange(census.DrawsOf(census.Count - 1));
            tails.Add(new Tail(census[^1].ProbabilityAbove!.Value, outcomes.Share(outcome => outcome > limit)));
        }

        return new Trial(draws.Average(), outcomes.Average(), outcomes.Average(outcome => ContextStudy.Covers(draws, outcome)), tails);
    }

    private sealed record Total(string Name, Operation Operation, Func<Operation, History, Random, Question> Ask);

    private sealed record Question(CensusOptions Census, Func<double> Outcome);

    private sealed record Tail(double Forecast, double Observed);

    private sealed record Trial(double Mean, double Outcome, double Covers, List<Tail> Tails);
}
