using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Checking;

/// <summary>Held-out loss per stay: minus the log probability of its length and its exit.</summary>
internal static class CrossValidation
{
    private const int Folds = 5,
        MinStays = 10;

    /// <summary>A difference in loss below this is of no use, however sure.</summary>
    private const double Trifling = 0.002;
    private const string Question = "Does it predict new stays better than simpler models?";

    public static void Run(Checker checker)
    {
        TimedStay[] stays = checker.Stays;
        bool bySubject = checker.Data.SubjectCount >= Folds;
        int[] folds = [.. stays.Select((stay, i) => stay.Subject < 0 ? i % Folds : stay.Subject % Folds)];
        foreach (
            IGrouping<int, int> history in Enumerable
                .Range(0, bySubject ? 0 : stays.Length)
                .Where(i => stays[i].Subject >= 0)
                .GroupBy(i => stays[i].Subject)
        )
        {
            (int first, int length) = (history.First(), history.Count());
            history.ToList().ForEach(i => folds[i] = (int)((long)(i - first) * Folds / length));
        }

        int[] scored =
        [
            .. Enumerable.Range(0, stays.Length).Where(i => stays[i].Key.HasLength && checker.IsLive(stays[i]) && stays[i].Weight > 0),
        ];
        if (scored.Length < MinStays)
        {
            checker.Say(Question, $"There are too few stays to tell: {Words.Rounded(scored.Length)}.");
            return;
        }

        double[][] losses = [.. Checker.Models.Select(_ => new double[scored.Length])];
        Workers.Run(Folds, checker.Draws.Threads, () => ScoreFold, checker.Cancellation);
        (int, double)[] cases = [.. scored.Select(i => (bySubject && stays[i].Subject >= 0 ? stays[i].Subject : -1 - i, stays[i].Weight))];
        int[] signs = [.. checker.Compare("loss", cases, losses).Select(Sign)];
        bool weibullBeatsMarkov = Sign(Checker.Mean(cases, i => losses[1][i] - losses[2][i])) > 0;
        checker.Say(
            Question,
            $"On {(bySubject ? "subjects" : "stretches of time")} left out of the fit, "
                + (signs[1], signs[2]) switch
                {
                    ( <= 0, < 0) when weibullBeatsMarkov => "Weibull stays predict better than either it or a Markov chain.",
                    ( < 0, _) => "a Markov chain predicts better: the time already spent in a state tells little here.",
                    (0, < 0) =>
                        "a Markov chain is as good, and Weibull stays are better: the time already spent in a state tells little here.",
                    (0, 0) => "a Markov chain is as good: the time already spent in a state tells little here.",
                    (0, _) => "a Markov chain is as good, and Weibull stays are worse.",
                    (_, < 0) => "it beats a Markov chain, but Weibull stays predict better still.",
                    (_, 0) => "it beats a Markov chain, and Weibull stays are as good.",
                    _ => "it beats both a Markov chain and Weibull stays.",
                }
                + (signs.Min() < 0 && checker.Model.Options!.Prior is not null ? " Try it without --prior." : ""),
            isConcern: signs.Min() < 0
        );

        void ScoreFold(int fold)
        {
            Func<StayKey, StateHazards[]>[] models = checker.Fit(
                stays.Where((_, i) => folds[i] != fold),
                checker.Data.Latest,
                withAllMoves: true
            );
            int[] held = [.. Enumerable.Range(0, scored.Length).Where(k => folds[scored[k]] == fold)];
            for (int model = 0; model < models.Length; model++)
            {
                foreach (
                    IGrouping<StateHazards, int> like in held.GroupBy(k =>
                        models[model](stays[scored[k]].Key)[checker.StateOf(stays[scored[k]])]
                    )
                )
                {
                    PredictiveHazards law = like.Key.Predictive(like.Max(k => stays[scored[k]].Key.Steps));
                    double[] outlasting = law.Accumulate(step => Loss(law.Survive[step]));
                    foreach (int k in like)
                    {
                        StayKey key = stays[scored[k]].Key.Renumber(checker.Model.Structure!.FromData);
                        losses[model][k] = key.IsCensored
                            ? outlasting[key.Steps] - outlasting[key.Entry]
                            : outlasting[key.Steps - 1]
                                - outlasting[key.Entry]
                                + Loss(law.Exit[Array.IndexOf(like.Key.Exits, key.Next)][key.Steps]);
                    }
                }
            }
        }
    }

    private static int Sign((double Mean, double Se) gap) => Math.Abs(gap.Mean) > Math.Max(2 * gap.Se, Trifling) ? Math.Sign(gap.Mean) : 0;

    /// <summary>A prior that rules out what happened is charged much, but not infinitely.</summary>
    private static double Loss(double probability) => -Math.Log(Math.Max(probability, 1e-30));
}
