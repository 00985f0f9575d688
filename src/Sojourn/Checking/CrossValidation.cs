using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Checking;

/// <summary>Held-out loss per stay: minus the log probability of its length and its exit.</summary>
internal sealed class CrossValidation
{
    private const string Question = "Does it predict new stays better than simpler models?";
    private const int Folds = 5;
    private const int MinStays = 10;

    /// <summary>A difference in loss below this is of no use, however sure.</summary>
    private const double Trifling = 0.002;

    /// <summary>A prior that rules out what happened is charged much, but not infinitely.</summary>
    private const double MinProbability = 1e-30;

    private readonly Checker checker;
    private readonly TimedStay[] stays;
    private readonly bool bySubject;
    private readonly int[] foldOf;

    // The indices of the stays that are scored; and by contender, the loss of each of them.
    private readonly int[] scored;
    private readonly double[][] losses;

    private CrossValidation(Checker checker)
    {
        this.checker = checker;
        stays = checker.Stays;
        bySubject = checker.Data.SubjectCount >= Folds;
        foldOf = AssignFolds();
        scored = checker.InformativeStays();
        losses = Array.ConvertAll(Contenders.All, _ => new double[scored.Length]);
    }

    /// <summary>How a model fares beside another.</summary>
    private enum Standing
    {
        Worse,
        AsGood,
        Better,
    }

    public static void Run(Checker checker) => new CrossValidation(checker).Run();

    /// <summary>The outcome in words, and whether a rival wins, given each rival's excess loss and Markov's over Weibull's.</summary>
    public static (string Outcome, bool IsBeaten) Judge(MeanLoss markov, MeanLoss weibull, MeanLoss markovLessWeibull)
    {
        Standing againstMarkov = StandingOf(markov);
        Standing againstWeibull = StandingOf(weibull);
        string outcome = Describe(againstMarkov, againstWeibull, weibullBeatsMarkov: StandingOf(markovLessWeibull) == Standing.Better);
        return (outcome, againstMarkov == Standing.Worse || againstWeibull == Standing.Worse);
    }

    /// <summary>The standing of the model whose loss was subtracted.</summary>
    private static Standing StandingOf(MeanLoss excess)
    {
        bool isClear = Math.Abs(excess.Mean) > Math.Max(2 * excess.StandardError, Trifling);
        if (!isClear)
        {
            return Standing.AsGood;
        }

        return excess.Mean > 0 ? Standing.Better : Standing.Worse;
    }

    private static string Describe(Standing againstMarkov, Standing againstWeibull, bool weibullBeatsMarkov) =>
        (againstMarkov, againstWeibull) switch
        {
            (not Standing.Better, Standing.Worse) when weibullBeatsMarkov =>
                "Weibull stays predict better than either it or a Markov chain.",
            (Standing.Worse, _) => "a Markov chain predicts better: the time already spent in a state tells little here.",
            (Standing.AsGood, Standing.Worse) =>
                "a Markov chain is as good, and Weibull stays are better: the time already spent in a state tells little here.",
            (Standing.AsGood, Standing.AsGood) => "a Markov chain is as good: the time already spent in a state tells little here.",
            (Standing.AsGood, _) => "a Markov chain is as good, and Weibull stays are worse.",
            (_, Standing.Worse) => "it beats a Markov chain, but Weibull stays predict better still.",
            (_, Standing.AsGood) => "it beats a Markov chain, and Weibull stays are as good.",
            _ => "it beats both a Markov chain and Weibull stays.",
        };

    private static double Loss(double probability) => -Math.Log(Math.Max(probability, MinProbability));

    private void Run()
    {
        if (scored.Length < MinStays)
        {
            checker.Say(Question, $"There are too few stays to tell: {Words.Rounded(scored.Length)}.");
            return;
        }

        Workers.Run(Folds, checker.Draws.Threads, () => ScoreFold, checker.Cancellation);
        ScoredCase[] cases = Array.ConvertAll(scored, i => new ScoredCase(ClusterOf(i), stays[i].Weight));
        MeanLoss[] excesses = checker.Compare("loss", cases, losses);

        MeanLoss markovLessWeibull = MeanLoss.Of(cases, i => losses[(int)Contender.Markov][i] - losses[(int)Contender.Weibull][i]);
        (string outcome, bool isBeaten) = Judge(excesses[(int)Contender.Markov], excesses[(int)Contender.Weibull], markovLessWeibull);
        Message cure = isBeaten && checker.Model.Options!.Prior is not null ? $" Try it without {Option.Prior}." : Message.Empty;
        checker.Say(Question, $"On {(bySubject ? "subjects" : "stretches of time")} left out of the fit, {outcome}{cure}", isBeaten);
    }

    /// <summary>Folds hold whole subjects. Where there are too few, each history is cut into stretches of consecutive stays.</summary>
    private int[] AssignFolds()
    {
        int[] folds = [.. stays.Select((stay, i) => (stay.HasSubject ? stay.Subject : i) % Folds)];
        if (bySubject)
        {
            return folds;
        }

        IEnumerable<int> ofSubjects = Enumerable.Range(0, stays.Length).Where(i => stays[i].HasSubject);
        foreach (IGrouping<int, int> history in ofSubjects.GroupBy(i => stays[i].Subject))
        {
            int first = history.First();
            int length = history.Count();
            foreach (int i in history)
            {
                folds[i] = (int)((long)(i - first) * Folds / length);
            }
        }

        return folds;
    }

    /// <summary>A subject's stays form one cluster. Any other stay is alone, under a number that no subject has.</summary>
    private int ClusterOf(int stay) => bySubject && stays[stay].HasSubject ? stays[stay].Subject : -1 - stay;

    private void ScoreFold(int fold)
    {
        IEnumerable<TimedStay> training = stays.Where((_, i) => foldOf[i] != fold);
        Contenders fitted = checker.Fit(training, checker.Data.Latest, allowAllTransitions: true);
        int[] heldOut = [.. Enumerable.Range(0, scored.Length).Where(k => foldOf[scored[k]] == fold)];
        foreach (Contender contender in Contenders.All)
        {
            StateHazards HazardsOf(int k) => fitted.KernelOf(contender, stays[scored[k]])[checker.StateOf(stays[scored[k]])];
            foreach (IGrouping<StateHazards, int> alike in heldOut.GroupBy(HazardsOf))
            {
                ScoreStays(alike.Key, [.. alike], losses[(int)contender]);
            }
        }
    }

    /// <summary>Scores stays that follow the same hazards, given by their places among the scored ones.</summary>
    private void ScoreStays(StateHazards hazards, int[] places, double[] loss)
    {
        PredictiveHazards predictive = hazards.Predictive(places.Max(k => stays[scored[k]].Key.Steps));
        double[] lossOfSurviving = predictive.Accumulate(step => Loss(predictive.Survive[step]));
        foreach (int k in places)
        {
            StayKey key = checker.KeyOf(stays[scored[k]]);
            int lastSurvived = key.IsCensored ? key.Steps : key.Steps - 1;
            loss[k] = lossOfSurviving[lastSurvived] - lossOfSurviving[key.Entry];
            if (!key.IsCensored)
            {
                loss[k] += Loss(predictive.Exit[Array.IndexOf(hazards.Exits, key.Next)][key.Steps]);
            }
        }
    }
}
