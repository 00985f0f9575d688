using MathNet.Numerics.Distributions;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Checking;

/// <summary>Checks a model of visits. Each subject is left out of one fit, and its rows are forecast one by one.</summary>
internal sealed class VisitCheck
{
    private const int Folds = 5;
    private const int MinRows = 10;

    /// <summary>Follow-up is cut into so many parts, each with about as many visits.</summary>
    private const int Periods = 3;

    /// <summary>A count with a smaller variance is too far from normal to be tested.</summary>
    private const double MinVariance = 5;

    private const double Significance = 0.05;

    private readonly Model model;
    private readonly CheckResult result = new();

    private VisitCheck(Model model) => this.model = model;

    public static CheckResult Run(Model model, IVisits visits, CheckOptions options, DrawOptions draws, CancellationToken cancellation)
    {
        if (options.Cutoff is not null || options.Horizon is not null)
        {
            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"A check of visits forecasts each from the one before, so it takes no {Option.Cutoff} or {Option.CheckHorizon}."
            );
        }

        var check = new VisitCheck(model);
        Subject[] subjects = model.Data!.Subjects;
        if (subjects.Length < Folds || subjects.Sum(subject => subject.Weight > 0 ? subject.Rows!.Times.Length - 1 : 0) < MinRows)
        {
            check.Say("Does it predict new visits?", $"There are too few to tell: that needs {Folds} subjects and {MinRows} later visits.");
            return check.result;
        }

        ScoredSubject[][] scores = ScoreHeldOut(visits, draws, cancellation);
        check.CompareLosses(scores);
        check.Calibrate(scores[(int)Contender.Sojourn]);
        check.TestDrift(scores[(int)Contender.Sojourn]);
        return check.result;
    }

    private static StayShape ShapeOf(Contender contender) =>
        contender switch
        {
            Contender.Markov => StayShape.Constant,
            Contender.Weibull => StayShape.Weibull,
            _ => StayShape.Free,
        };

    /// <summary>By contender, the subjects that have a row to forecast, in one order.</summary>
    private static ScoredSubject[][] ScoreHeldOut(IVisits visits, DrawOptions draws, CancellationToken cancellation)
    {
        var parts = new ScoredSubject[Contenders.All.Length * Folds][];
        int done = 0;
        Workers.Run(parts.Length, draws.Threads, () => ScorePart, cancellation);
        return [.. parts.Chunk(Folds).Select(folds => folds.SelectMany(fold => fold).ToArray())];

        void ScorePart(int part)
        {
            ScoredSubject[] scored = visits.Score(
                ShapeOf(Contenders.All[part / Folds]),
                subject => subject % Folds == part % Folds,
                cancellation
            );
            parts[part] = Array.FindAll(scored, subject => subject is { Rows: > 0, Weight: > 0 });
            draws.Progress?.Report((double)Interlocked.Increment(ref done) / parts.Length);
        }
    }

    private void CompareLosses(ScoredSubject[][] scores)
    {
        ScoredCase[] cases = Array.ConvertAll(scores[0], subject => new ScoredCase(subject.Number, subject.Weight * subject.Rows));
        double LossOf(Contender contender, int subject) => scores[(int)contender][subject].Loss / scores[0][subject].Rows;
        MeanLoss Excess(Contender worse, Contender better) =>
            MeanLoss.Of(cases, subject => LossOf(worse, subject) - LossOf(better, subject));

        foreach (Contender contender in Contenders.All)
        {
            Score(contender, "loss", MeanLoss.Of(cases, subject => LossOf(contender, subject)));
        }

        MeanLoss markov = Excess(Contender.Markov, Contender.Sojourn);
        MeanLoss weibull = Excess(Contender.Weibull, Contender.Sojourn);
        Score(Contender.Markov, "loss_difference", markov);
        Score(Contender.Weibull, "loss_difference", weibull);
        (string outcome, bool isBeaten) = CrossValidation.Judge(markov, weibull, Excess(Contender.Markov, Contender.Weibull));
        Say("Does it predict the next visit better than simpler models?", $"On subjects left out of the fit, {outcome}", isBeaten);
    }

    private void Calibrate(ScoredSubject[] subjects)
    {
        // Between visits, the forecast that nothing is recorded is all but sure, and would swamp the rest.
        var calibration = new Calibration(
            subjects.SelectMany(subject =>
                subject.Forecasts.Select(forecast => (forecast.Probabilities[..^1], (int?)forecast.Outcome, subject.Weight))
            )
        );
        result.Calibration = calibration.Bins;
        result.ScoreList.Add(new CheckRow(EnumNames.Of(Contender.Sojourn), "calibration_error", calibration.MeanError, Se: null));
        Message finding = calibration.IsAstray
            ? $"No: some chances were well off. Look for a move missing from {Option.Allow}, or add {Option.Covariates}."
            : Message.Plain("Yes: visits showed each state about as often as the chances said.");
        Say("Do the chances that it gives come true?", finding, calibration.IsAstray);
    }

    /// <summary>Compares the rows that show each state with their expected number, early, midway and late in the follow-up.</summary>
    private void TestDrift(ScoredSubject[] subjects)
    {
        const string Question = "Does it hold both early and late in the follow-up?";
        int[] steps =
        [
            .. subjects.SelectMany(subject => subject.Forecasts).Where(forecast => forecast.IsVisit).Select(visit => visit.Step).Order(),
        ];
        int PeriodOf(int step) =>
            Enumerable.Range(1, Periods - 1).Count(part => steps.Length > 0 && step > steps[part * steps.Length / Periods]);

        var counts = new Dictionary<(int Period, int State), (double Excess, double Variance)>();
        foreach (ScoredSubject subject in subjects)
        {
            foreach (VisitForecast forecast in subject.Forecasts)
            {
                foreach ((int state, double p) in forecast.Probabilities[..^1].Index())
                {
                    (int, int) cell = (PeriodOf(forecast.Step), state);
                    (double excess, double variance) = counts.GetValueOrDefault(cell);
                    double surprise = (state == forecast.Outcome ? 1 : 0) - p;
                    counts[cell] = (excess + (subject.Weight * surprise), variance + (subject.Weight * p * (1 - p)));
                }
            }
        }

        ((int Period, int State) Cell, double Z)[] tests =
        [
            .. counts
                .Where(count => count.Value.Variance >= MinVariance)
                .Select(count => (count.Key, count.Value.Excess / Math.Sqrt(count.Value.Variance))),
        ];
        if (tests.Length == 0)
        {
            Say(Question, $"There are too few changes to tell.");
            return;
        }

        // Bonferroni's bound allows for taking the worst.
        ((int period, int worstState), double z) = tests.MaxBy(test => Math.Abs(test.Z));
        double pValue = Math.Min(1, 2 * tests.Length * Normal.CDF(0, 1, -Math.Abs(z)));
        result.ScoreList.Add(new CheckRow(EnumNames.Of(Contender.Sojourn), "p_drift", pValue, Se: null));
        Say(
            Question,
            pValue < Significance ? DescribeDrift(period, worstState, z) : Message.Plain("No difference shows."),
            pValue < Significance
        );
    }

    private Message DescribeDrift(int period, int state, double z)
    {
        string[] periods = ["Early", "Midway", "Late"];
        Message cure = $"{Option.Context.Set(ContextTerms.Clock)}";
        if (!model.Traits.IsStationary)
        {
            cure = $"{Option.Covariates}";
        }

        return $"{periods[period]} in the follow-up, {(z > 0 ? "more" : "fewer")} rows show {Words.Quote(model.States[state])} than it "
            + $"expects. Try {cure}.";
    }

    private void Score(Contender contender, string metric, MeanLoss loss) =>
        result.ScoreList.Add(new CheckRow(EnumNames.Of(contender), metric, loss.Mean, loss.StandardError));

    private void Say(string question, Message text, bool isConcern = false) =>
        result.VerdictList.Add(new Verdict(question, "", isConcern) { Template = text });
}
