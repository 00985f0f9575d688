using MathNet.Numerics;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Wording;

namespace Sojourn.Checking;

/// <summary>
/// Score tests on the stays' martingale residuals. A stay answers uncorrelated yes-or-no questions: whether it ends at each
/// step and, if it does, whether by the first exit, the second, and so on. Each is a component with a residual and a variance.
/// </summary>
internal static class AssumptionTests
{
    /// <summary>Each test raises a false alarm about this often.</summary>
    public const double Level = 0.05;

    /// <summary>A group with less variance than this is too small for the normal approximation.</summary>
    private const double MinVariance = 2;

    public static void Run(Checker checker)
    {
        TimedStay[] stays = checker.Stays;
        Residual[] residuals = Residuals(checker);
        string Name(int state) => Words.Quote(checker.Model.States[state]);

        Report(
            checker,
            "Does a stay depend on the state before it?",
            "p_previous_state",
            CompareGroups(residuals, i =>
                i > 0 && stays[i].Subject >= 0 && stays[i - 1].Subject == stays[i].Subject && !stays[i - 1].Key.IsCensored
                    ? checker.StateOf(stays[i - 1])
                    : -1
            ),
            most =>
                $"Yes, most clearly stays in {Name(most.State)} after {Name(most.Group)}. Split that state by where it was entered from, or give --covariates a column with the previous state."
        );

        Report(
            checker,
            "Do subjects differ more than chance allows?",
            "p_subjects_differ",
            checker.Data.SubjectCount > 1 ? CompareSubjects(residuals, stays) : null,
            most =>
                $"Yes, most clearly in {Name(most.State)}: a subject's stays resemble its earlier ones. If a column explains it, use --by or --covariates."
        );

        double[] starts =
        [
            .. residuals.Where(r => r.Component == 0 && stays[r.Stay].Subject >= 0).Select(r => stays[r.Stay].Start).Order(),
        ];
        int Third(int i) =>
            stays[i].Subject < 0 ? -1
            : stays[i].Start <= starts[starts.Length / 3] ? 0
            : stays[i].Start <= starts[2 * starts.Length / 3] ? 1
            : 2;
        Report(checker, "Has the process drifted?", "p_drift", CompareGroups(residuals, Third), most =>
            $"Yes, most clearly in {Name(most.State)}: stays that began {((string[])["early", "midway", "late"])[most.Group]} differ from the rest. --half-life lets recent stays count for more."
        );
    }

    private static void Report(Checker checker, string question, string metric, Outcome? outcome, Func<Outcome, string> concern)
    {
        if (outcome is null)
        {
            checker.Say(question, "These data cannot tell.");
            return;
        }

        checker.Result.ScoreList.Add(new CheckRow(Checker.Models[0], metric, outcome.P, null));
        string p = outcome.P < 0.001 ? "p < 0.001" : $"p = {Words.Rounded(Math.Round(outcome.P, outcome.P < 0.1 ? 3 : 2))}";
        checker.Say(question, outcome.P < Level ? $"{concern(outcome)} ({p})" : $"There is no sign of it ({p}).", outcome.P < Level);
    }

    private static Residual[] Residuals(Checker checker)
    {
        TimedStay[] stays = checker.Stays;
        var residuals = new List<Residual>();
        IEnumerable<int> usable = Enumerable
            .Range(0, stays.Length)
            .Where(i => stays[i].Key.HasLength && checker.IsLive(stays[i]) && stays[i].Weight > 0);
        foreach (
            IGrouping<StateHazards, int> like in usable.GroupBy(i => checker.Model.KernelOf(stays[i].Key.Profile)[checker.StateOf(stays[i])])
        )
        {
            PredictiveHazards law = like.Key.Predictive(like.Max(i => stays[i].Key.Steps));
            double[] expected = law.Accumulate(law.Hazard),
                variance = law.Accumulate(step => law.Hazard(step) * law.Survive[step]);
            foreach (int i in like)
            {
                StayKey key = stays[i].Key.Renumber(checker.Model.Structure!.FromData);
                residuals.Add(
                    new Residual(
                        i,
                        key.State,
                        0,
                        (key.IsCensored ? 0 : 1) - expected[key.Steps] + expected[key.Entry],
                        variance[key.Steps] - variance[key.Entry]
                    )
                );
                double rest = key.IsCensored ? 0 : law.Hazard(key.Steps);
                for (
                    int exit = 0;
                    rest > 0 && exit < like.Key.Exits.Length - 1 && like.Key.Exits[exit] <= key.Next;
                    rest -= law.Exit[exit++][key.Steps]
                )
                {
                    double p = Math.Min(1, law.Exit[exit][key.Steps] / rest);
                    residuals.Add(new Residual(i, key.State, exit + 1, (like.Key.Exits[exit] == key.Next ? 1 : 0) - p, p * (1 - p)));
                }
            }
        }

        return [.. residuals.OrderBy(residual => residual.Stay)];
    }

    /// <summary>A log-rank test between groups of stays, summed over states and components. Group −1 takes no part.</summary>
    private static Outcome? CompareGroups(Residual[] residuals, Func<int, int> groupOf)
    {
        (double statistic, int freedom, double largest, int state, int group) = (0, 0, -1, 0, 0);
        foreach (IGrouping<int, Residual> component in residuals.Where(r => groupOf(r.Stay) >= 0).GroupBy(r => r.Key))
        {
            (int Group, double Sum, double Variance)[] groups =
            [
                .. component
                    .GroupBy(r => groupOf(r.Stay))
                    .Select(g => (g.Key, Sum: g.Sum(r => r.Value), Variance: g.Sum(r => r.Variance)))
                    .Where(g => g.Variance >= MinVariance),
            ];
            double rate = groups.Sum(g => g.Sum) / groups.Sum(g => g.Variance);
            freedom += Math.Max(0, groups.Length - 1);
            foreach ((int number, double sum, double variance) in groups)
            {
                double term = Math.Pow(sum - (rate * variance), 2) / variance;
                statistic += term;
                (largest, state, group) = term > largest ? (term, component.First().State, number) : (largest, state, group);
            }
        }

        return freedom == 0 ? null : new Outcome(SpecialFunctions.GammaUpperRegularized(freedom / 2.0, statistic / 2), state, group);
    }

    /// <summary>Whether each residual goes with the sum of the same subject's earlier ones, which it would not if all subjects were alike.</summary>
    private static Outcome? CompareSubjects(Residual[] residuals, TimedStay[] stays)
    {
        (double score, double variance, double largest, int state) = (0, 0, double.NegativeInfinity, 0);
        foreach (IGrouping<int, Residual> component in residuals.Where(r => stays[r.Stay].Subject >= 0).GroupBy(r => r.Key))
        {
            (double own, double ownVariance, double all) = (0, 0, component.Sum(r => r.Variance));
            foreach (IGrouping<int, Residual> subject in component.GroupBy(r => stays[r.Stay].Subject))
            {
                (double earlier, double earlierVariance) = (0, 0);
                foreach (Residual residual in subject)
                {
                    // Fitting makes all the residuals add up to about zero, which the last term undoes.
                    own += (earlier * residual.Value) + (all > 0 ? earlierVariance * residual.Variance / all : 0);
                    ownVariance += earlierVariance * residual.Variance;
                    (earlier, earlierVariance) = (earlier + residual.Value, earlierVariance + residual.Variance);
                }
            }

            (score, variance) = (score + own, variance + ownVariance);
            (largest, state) =
                own / Math.Sqrt(ownVariance + 1) > largest ? (own / Math.Sqrt(ownVariance + 1), component.First().State) : (largest, state);
        }

        return variance < 5 * MinVariance ? null : new Outcome(SpecialFunctions.Erfc(score / Math.Sqrt(2 * variance)) / 2, state, 0);
    }

    private readonly record struct Residual(int Stay, int State, int Component, double Value, double Variance)
    {
        public int Key => (State * Limits.MaxStates) + Component;
    }

    /// <summary>A p-value, and the state and group that add most to the statistic.</summary>
    private sealed record Outcome(double P, int State, int Group);
}
