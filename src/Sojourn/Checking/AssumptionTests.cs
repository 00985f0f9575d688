using MathNet.Numerics;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Checking;

/// <summary>Score tests of the semi-Markov assumptions, on the stays' martingale residuals.</summary>
internal sealed class AssumptionTests(Checker checker)
{
    /// <summary>Each test raises a false alarm about this often.</summary>
    public const double Level = 0.05;

    // With less variance than this, a group or a whole score is too small for the normal approximation.
    private const double MinGroupVariance = 2;
    private const double MinScoreVariance = 10;

    private static readonly string[] Periods = ["early", "midway", "late"];

    private readonly TimedStay[] stays = checker.Stays;
    private readonly Residual[] residuals = MartingaleResiduals.Of(checker);

    public static void Run(Checker checker)
    {
        var tests = new AssumptionTests(checker);
        tests.TestPreviousState();
        tests.TestSubjects();
        tests.TestDrift();
    }

    private void TestPreviousState()
    {
        Report(
            "Does a stay depend on the state before it?",
            "p_previous_state",
            CompareGroups(PreviousState),
            worst =>
                $"Yes, most clearly stays in {Name(worst.State)} after {Name(worst.Group)}. "
                + $"Split that state by where it was entered from, or give {Option.Covariates} a column with the previous state."
        );

        int? PreviousState(int i)
        {
            bool follows = i > 0 && stays[i].HasSubject && stays[i - 1].Subject == stays[i].Subject && !stays[i - 1].Key.IsCensored;
            return follows ? checker.StateOf(stays[i - 1]) : null;
        }
    }

    private void TestSubjects() =>
        Report(
            "Do subjects differ more than chance allows?",
            "p_subjects_differ",
            checker.Data.SubjectCount > 1 ? CompareSubjects() : null,
            worst =>
                $"Yes, most clearly in {Name(worst.State)}: a subject's stays resemble its earlier ones. "
                + $"If a column explains it, use {Option.By} or {Option.Covariates}."
        );

    private void TestDrift()
    {
        IEnumerable<TimedStay> tested = residuals.Where(residual => residual.Exit is null).Select(residual => stays[residual.Stay]);
        double[] starts = [.. tested.Where(stay => stay.HasSubject).Select(stay => stay.Start).Order()];
        Report(
            "Has the process drifted?",
            "p_drift",
            CompareGroups(i => stays[i].HasSubject ? Third(stays[i].Start) : null),
            worst =>
                $"Yes, most clearly in {Name(worst.State)}: stays that began {Periods[worst.Group]} differ from the rest. "
                + $"{Option.HalfLife} lets recent stays count for more."
        );

        // The index into Periods of the third of the stays in which one began.
        int Third(double start)
        {
            if (start <= starts[starts.Length / 3])
            {
                return 0;
            }

            return start <= starts[2 * starts.Length / 3] ? 1 : 2;
        }
    }

    private string Name(int state) => Words.Quote(checker.Model.States[state]);

    private void Report(string question, string metric, Outcome? outcome, Func<Outcome, Message> describeConcern)
    {
        if (outcome is null)
        {
            checker.Say(question, $"These data cannot tell.");
            return;
        }

        checker.Score(Contender.Sojourn, metric, outcome.P);
        int digits = outcome.P < 0.1 ? 3 : 2;
        string p = outcome.P < 0.001 ? "p < 0.001" : $"p = {Words.Rounded(Math.Round(outcome.P, digits))}";
        if (outcome.P < Level)
        {
            checker.Say(question, $"{describeConcern(outcome)} ({p})", isConcern: true);
        }
        else
        {
            checker.Say(question, $"There is no sign of it ({p}).");
        }
    }

    /// <summary>A log-rank test between groups of stays, summed over the components. A stay with no group takes no part.</summary>
    private Outcome? CompareGroups(Func<int, int?> groupOf)
    {
        var terms = new List<Term>();
        int degreesOfFreedom = 0;
        IEnumerable<Residual> grouped = residuals.Where(residual => groupOf(residual.Stay) is not null);
        foreach (IGrouping<(int State, int? Exit), Residual> component in grouped.GroupBy(residual => residual.Component))
        {
            GroupSum[] groups =
            [
                .. component
                    .GroupBy(residual => groupOf(residual.Stay)!.Value)
                    .Select(own => new GroupSum(own.Key, own.Sum(residual => residual.Value), own.Sum(residual => residual.Variance)))
                    .Where(sum => sum.Variance >= MinGroupVariance),
            ];

            // What all the groups share is no difference between them.
            double common = groups.Sum(sum => sum.Value) / groups.Sum(sum => sum.Variance);
            degreesOfFreedom += Math.Max(0, groups.Length - 1);
            foreach ((int group, double value, double variance) in groups)
            {
                terms.Add(new Term(component.Key.State, group, Math.Pow(value - (common * variance), 2) / variance));
            }
        }

        if (degreesOfFreedom == 0)
        {
            return null;
        }

        double chiSquare = terms.Sum(term => term.Size);
        Term largest = terms.MaxBy(term => term.Size);
        return new Outcome(SpecialFunctions.GammaUpperRegularized(degreesOfFreedom / 2.0, chiSquare / 2), largest.State, largest.Group);
    }

    /// <summary>A one-sided test of whether each residual goes with the sum of the same subject's earlier ones.</summary>
    private Outcome? CompareSubjects()
    {
        double score = 0;
        double variance = 0;
        var terms = new List<Term>();
        IEnumerable<Residual> ofSubjects = residuals.Where(residual => stays[residual.Stay].HasSubject);
        foreach (IGrouping<(int State, int? Exit), Residual> component in ofSubjects.GroupBy(residual => residual.Component))
        {
            (double ownScore, double ownVariance) = FrailtyScore(component);
            score += ownScore;
            variance += ownVariance;
            terms.Add(new Term(component.Key.State, Group: 0, ownScore / Math.Sqrt(ownVariance + 1)));
        }

        if (variance < MinScoreVariance)
        {
            return null;
        }

        return new Outcome(SpecialFunctions.Erfc(score / Math.Sqrt(2 * variance)) / 2, terms.MaxBy(term => term.Size).State, Group: 0);
    }

    /// <summary>The sum of the products of each residual with its subject's earlier ones, and that sum's variance.</summary>
    private (double Score, double Variance) FrailtyScore(IEnumerable<Residual> component)
    {
        double totalVariance = component.Sum(residual => residual.Variance);
        double score = 0;
        double variance = 0;
        foreach (IGrouping<int, Residual> subject in component.GroupBy(residual => stays[residual.Stay].Subject))
        {
            double earlier = 0;
            double earlierVariance = 0;
            foreach (Residual residual in subject)
            {
                // Fitting makes all the residuals add up to about zero, and this undoes the negative correlation that results.
                double correction = totalVariance > 0 ? earlierVariance * residual.Variance / totalVariance : 0;
                score += (earlier * residual.Value) + correction;
                variance += earlierVariance * residual.Variance;
                earlier += residual.Value;
                earlierVariance += residual.Variance;
            }
        }

        return (score, variance);
    }

    private readonly record struct GroupSum(int Group, double Value, double Variance);

    /// <summary>What one state and group add to a statistic.</summary>
    private readonly record struct Term(int State, int Group, double Size);

    /// <summary>A p-value, and the state and group that add most to the statistic.</summary>
    private sealed record Outcome(double P, int State, int Group);
}
