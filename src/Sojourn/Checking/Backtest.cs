using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Checking;

/// <summary>Fits on what was known at a cut-off, forecasts the subjects then open, and scores what followed.</summary>
internal sealed class Backtest(Checker checker, Contenders fitted, BacktestCase[] cases, int horizon)
{
    private const string Question = "Would its forecasts have come true?";
    private const int MinCases = 10;

    /// <summary>By default the fit sees this share of the transitions.</summary>
    private const double TrainingShare = 0.6;

    // Only the means are scored, so few draws will do; and fewer still for each of many kernels, whose errors average out.
    private const int Draws = 128;
    private const int DrawsWithManyKernels = 16;
    private const int ManyKernels = 16;

    public static void Run(Checker checker, CheckOptions options)
    {
        TimeGrid grid = checker.Data.Grid;
        TimedStay[] timed = Array.FindAll(checker.Stays, stay => stay.HasSubject);
        TimedStay[] ended = Array.FindAll(timed, stay => !stay.Key.IsCensored);
        if (ended.Length < MinCases)
        {
            checker.Say(Question, $"There are too few moves with times to tell.");
            return;
        }

        double[] transitionTimes = [.. ended.Select(stay => stay.End).Order()];
        double cutoff = options.Cutoff is Moment given
            ? grid.ToRaw(given, Option.Cutoff)
            : transitionTimes[(int)(TrainingShare * transitionTimes.Length)];
        int horizon = Math.Max(1, ChooseHorizon(options, grid, ended, stepsLeft: grid.Between(cutoff, transitionTimes[^1])));

        (BacktestCase[] cases, int landmarks) = new BacktestCases(checker, timed).From(cutoff, horizon);
        if (cases.Length < MinCases || transitionTimes[0] > cutoff)
        {
            checker.Say(
                Question,
                $"Too few subjects were followed both before and after {grid.When(cutoff)} to tell. "
                    + $"{Option.Cutoff} and {Option.CheckHorizon} change the test."
            );
            return;
        }

        Contenders fitted = checker.Fit(BacktestCases.KnownAt(timed, cutoff, grid), cutoff, allowAllTransitions: false);
        string setting =
            $"Fitted on what was known at {grid.When(cutoff)}, it made {Words.Count(cases.Length, "forecast")} "
            + $"{grid.InWords(horizon, "time unit")} ahead{(landmarks > 1 ? ", from then and later" : "")}.";
        new Backtest(checker, fitted, cases, horizon).Score(setting, laterStays: ended.Where(stay => stay.End > cutoff));
    }

    /// <summary>By default the median stay, but no more than half of the time that the data have left.</summary>
    private static int ChooseHorizon(CheckOptions options, TimeGrid grid, TimedStay[] ended, double stepsLeft)
    {
        if (options.Horizon is Duration length)
        {
            return grid.Steps(length, Option.CheckHorizon, Limits.MaxHorizonSteps, []);
        }

        int median = ended.Select(stay => stay.StepsSeen).Order().ElementAt(ended.Length / 2);
        return Math.Min(median, (int)(stepsLeft / 2));
    }

    private static double BrierScore(double[] forecast, BacktestCase one) =>
        forecast.Select((probability, state) => Math.Pow(probability - (state == one.Outcome ? 1 : 0), 2)).Sum();

    private void Score(string setting, IEnumerable<TimedStay> laterStays)
    {
        // By contender, case and state.
        double[][][] forecasts = Array.ConvertAll(Contenders.All, Forecast);

        // Standard errors are clustered by subject, unless there are too few subjects for that.
        bool bySubject = checker.Data.SubjectCount >= MinCases;
        ScoredCase[] scored = [.. cases.Select((one, i) => new ScoredCase(bySubject ? one.Stay.Subject : i, one.Weight))];
        double[][] losses = Array.ConvertAll(forecasts, byCase => byCase.Zip(cases, BrierScore).ToArray());
        MeanLoss markovExcess = checker.Compare("brier", scored, losses)[(int)Contender.Markov];

        Calibration[] calibrations = Array.ConvertAll(forecasts, byCase => new Calibration(cases, byCase));
        foreach (Contender contender in Contenders.All)
        {
            checker.Score(contender, "calibration_error", calibrations[(int)contender].MeanError);
        }

        Calibration calibration = calibrations[(int)Contender.Sojourn];
        checker.Result.Calibration = calibration.Bins;
        int unseen = laterStays.Count(stay => !OwnHazards(stay).Exits.Contains(checker.KeyOf(stay).Next));
        checker.Score(Contender.Sojourn, "unseen_moves", unseen);

        bool isBeaten = markovExcess.Mean < -2 * markovExcess.StandardError;
        checker.Say(Question, Describe(setting, calibration, isBeaten, unseen), isConcern: calibration.IsAstray || isBeaten);
    }

    private Message Describe(string setting, Calibration calibration, bool isBeaten, int unseenTransitions)
    {
        string points = Words.Rounded(Math.Round(100 * calibration.MeanError, 1));
        string chance = calibration.IsAstray ? "and some were further off than chance explains" : "which chance can explain";
        List<Message> sentences = [$"{setting}", $"The probabilities were {points} points from what happened on average, {chance}."];
        if (isBeaten)
        {
            sentences.Add($"A Markov chain would have done better.");
        }

        int beyondData = cases.Count(one => one.Age + horizon > OwnHazards(one.Stay).Risk?.LongestStay);
        if (2 * beyondData > cases.Length)
        {
            sentences.Add($"This is a hard test: most of them reached beyond the longest stay seen by then.");
        }

        if (unseenTransitions > 0)
        {
            string count = Words.Count(unseenTransitions, "move");
            sentences.Add($"Later, {count} of kinds that it had never seen came; {Option.Allow} declares such moves.");
        }

        return Message.Join(" ", sentences);
    }

    private StateHazards OwnHazards(in TimedStay stay) => fitted.KernelOf(Contender.Sojourn, stay)[checker.StateOf(stay)];

    private Position PositionOf(int i) => new(checker.StateOf(cases[i].Stay), cases[i].Age, UnknownStart: !cases[i].Stay.Key.HasLength);

    /// <summary>By case, the probability of each state at the horizon.</summary>
    private double[][] Forecast(Contender contender)
    {
        IGrouping<StateHazards[], int>[] byKernel =
        [
            .. Enumerable.Range(0, cases.Length).GroupBy(i => fitted.KernelOf(contender, cases[i].Stay)),
        ];

        // The threads work either on several kernels or within the one.
        DrawOptions options = checker.Draws with
        {
            Draws = byKernel.Length > ManyKernels ? DrawsWithManyKernels : Draws,
            Threads = byKernel.Length > 1 ? 1 : checker.Draws.Threads,
        };
        double[][] forecasts = new double[cases.Length][];
        Workers.Run(byKernel.Length, checker.Draws.Threads, () => ForecastKernel, checker.Cancellation);
        return forecasts;

        void ForecastKernel(int number)
        {
            IGrouping<StateHazards[], int> alike = byKernel[number];
            Position[] positions = [.. alike.Select(PositionOf).Distinct()];
            var endpoints = new EndpointOccupancy(new Origin(alike.Key, positions), horizon);
            double[] means = Array.ConvertAll(DrawEngine.Run(endpoints, options, checker.Cancellation), estimate => estimate.Mean);

            int states = alike.Key.Length;
            foreach (int i in alike)
            {
                int first = Array.IndexOf(positions, PositionOf(i)) * states;
                forecasts[i] = means[first..(first + states)];
            }
        }
    }
}
