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
internal static class Backtest
{
    /// <summary>With fewer subjects open than this, the same fit also forecasts from later times.</summary>
    private const int EnoughCases = 200;
    private const int MinCases = 10,
        MaxCases = 5000,
        MaxOrigins = 200,
        Draws = 128,
        Bins = 10;
    private const string Question = "Would its forecasts have come true?";

    public static void Run(Checker checker, CheckOptions options)
    {
        TimeGrid grid = checker.Data.Grid;
        TimedStay[] timed = Array.FindAll(checker.Stays, stay => stay.Subject >= 0);
        double[] moves = [.. timed.Where(stay => !stay.Key.IsCensored).Select(stay => stay.End).Order()];
        int[] lengths = [.. timed.Where(stay => !stay.Key.IsCensored).Select(stay => stay.StepsSeen).Order()];
        if (moves.Length < MinCases)
        {
            checker.Say(Question, "There are too few moves with times to tell.");
            return;
        }

        double cutoff = options.Cutoff is Moment given ? grid.ToRaw(given, Option.Cutoff) : moves[(int)(0.6 * moves.Length)];
        int horizon = Math.Max(
            1,
            options.Horizon is Duration length
                ? grid.Steps(length, Option.Horizon, Limits.MaxHorizonSteps, [])
                : Math.Min(lengths[lengths.Length / 2], (int)(grid.Between(cutoff, moves[^1]) / 2))
        );
        Case[] cases = CasesFrom(checker, timed, cutoff, horizon, out int origins);
        if (cases.Count(c => c.Weight > 0) < MinCases || moves[0] > cutoff)
        {
            checker.Say(
                Question,
                $"Too few subjects were followed both before and after {grid.When(cutoff)} to tell. --cutoff and --horizon change the test."
            );
            return;
        }

        Func<StayKey, StateHazards[]>[] models = checker.Fit(KnownAt(timed, cutoff, grid), cutoff, withAllMoves: false);
        cases = Array.FindAll(cases, c => c.Weight > 0);
        double[][][] forecasts = [.. models.Select(kernelOf => Forecast(checker, kernelOf, cases, horizon))];
        (int, double)[] weights = [.. cases.Select((c, i) => (checker.Data.SubjectCount >= MinCases ? c.Stay.Subject : i, c.Weight))];
        (double Mean, double Se)[] excess = checker.Compare(
            "brier",
            weights,
            [
                .. forecasts.Select(model =>
                    cases.Select((c, i) => model[i].Select((p, state) => Math.Pow(p - (state == c.Outcome ? 1 : 0), 2)).Sum()).ToArray()
                ),
            ]
        );
        CalibrationRow[][] curves = [.. forecasts.Select(model => Calibrate(cases, model))];
        double[] gaps =
        [
            .. curves.Select(curve => curve.Sum(bin => bin.Count * Math.Abs(bin.Observed - bin.Predicted)) / curve.Sum(bin => bin.Count)),
        ];
        checker.Result.ScoreList.AddRange(gaps.Select((gap, model) => new CheckRow(Checker.Models[model], "calibration_error", gap, null)));
        checker.Result.Calibration = curves[0];

        int unseen = timed.Count(stay =>
            stay.End > cutoff
            && !stay.Key.IsCensored
            && !models[0](stay.Key)[checker.StateOf(stay)].Exits.Contains(checker.Model.Structure!.FromData[stay.Key.Next])
        );
        checker.Result.ScoreList.Add(new CheckRow(Checker.Models[0], "unseen_moves", unseen, null));
        bool astray = curves[0]
            .Any(bin => Math.Abs(bin.Observed - bin.Predicted) > 0.05 + (3 * Math.Sqrt(bin.Predicted * (1 - bin.Predicted) / bin.Count)));
        bool beaten = excess[1].Mean < -2 * excess[1].Se;
        checker.Say(
            Question,
            $"Fitted on what was known at {grid.When(cutoff)}, it made {Words.Count(cases.Length, "forecast")} {grid.InWords(horizon, "time unit")} ahead"
                + $"{(origins > 1 ? ", from then and later" : "")}. The probabilities were {Words.Rounded(Math.Round(100 * gaps[0], 1))} points from what happened on average, "
                + (astray ? "and some were further off than chance explains." : "which chance can explain.")
                + (beaten ? " A Markov chain would have done better." : "")
                + (
                    2 * cases.Count(c => c.Age + horizon > models[0](c.Stay.Key)[checker.StateOf(c.Stay)].Risk?.LongestStay) > cases.Length
                        ? " This is a hard test: most of them reached beyond the longest stay seen by then."
                        : ""
                )
                + (
                    unseen > 0
                        ? $" Later, {Words.Count(unseen, "move")} of kinds that it had never seen came; --allow declares such moves."
                        : ""
                ),
            isConcern: astray || beaten
        );
    }

    /// <summary>The stays as they stood at a time.</summary>
    public static IEnumerable<TimedStay> KnownAt(IEnumerable<TimedStay> stays, double time, TimeGrid grid) =>
        stays
            .Where(stay => stay.Start <= time && (stay.End <= time || AgeAt(stay, time, grid) >= stay.Key.Entry))
            .Select(stay =>
                stay.End <= time
                    ? stay
                    : stay with
                    {
                        Key = stay.Key with { Steps = stay.Key.HasLength ? AgeAt(stay, time, grid) : StayKey.None, Next = StayKey.None },
                    }
            );

    private static int AgeAt(in TimedStay stay, double time, TimeGrid grid) => (int)TimeGrid.RoundHalfUp(grid.Between(stay.Start, time));

    private static Case[] CasesFrom(Checker checker, TimedStay[] stays, double cutoff, int horizon, out int origins)
    {
        TimeGrid grid = checker.Data.Grid;
        double span = horizon * grid.ToRaw(grid.Step, Option.Step),
            latest = stays.Max(stay => stay.End);
        var cases = new List<Case>();
        for (
            origins = 0;
            origins < MaxOrigins && cases.Count < EnoughCases && (origins == 0 || cutoff + ((origins + 1) * span) <= latest);
            origins++
        )
        {
            double from = cutoff + (origins * span);
            for (int i = 0; i < stays.Length; i++)
            {
                if (
                    stays[i].Start <= from
                    && from < stays[i].End
                    && checker.IsLive(stays[i])
                    && AgeAt(stays[i], from, grid) >= stays[i].Key.Entry
                )
                {
                    cases.Add(Follow(checker, stays, i, from, from + span));
                }
            }
        }

        return Weigh([.. cases.Where((_, i) => i % (1 + (cases.Count / MaxCases)) == 0)]);
    }

    /// <summary>Where the subject of a stay was at a later time, and how long it took to know; or how long until it was lost.</summary>
    private static Case Follow(Checker checker, TimedStay[] stays, int first, double from, double to)
    {
        int i = first;
        while (stays[i].End <= to && !stays[i].Key.IsCensored)
        {
            i++;
        }

        bool absorbed = !checker.IsLive(stays[i]),
            known = absorbed || stays[i].End >= to;
        return new Case(
            stays[first],
            AgeAt(stays[first], from, checker.Data.Grid),
            known ? checker.StateOf(stays[i]) : -1,
            (absorbed ? stays[i].Start : Math.Min(stays[i].End, to)) - from,
            0
        );
    }

    /// <summary>Weights each known outcome by one over the Kaplan–Meier chance of not having been lost before it was known.</summary>
    private static Case[] Weigh(Case[] cases)
    {
        Case[] sorted = [.. cases.OrderBy(c => c.After).ThenBy(c => c.Outcome < 0)];
        double followed = 1,
            atRisk = sorted.Sum(c => c.Stay.Weight);
        for (int i = 0; i < sorted.Length; atRisk -= sorted[i++].Stay.Weight)
        {
            sorted[i] = sorted[i] with { Weight = sorted[i].Outcome < 0 || followed <= 0 ? 0 : sorted[i].Stay.Weight / followed };
            followed *= sorted[i].Outcome < 0 && atRisk > 0 ? 1 - (sorted[i].Stay.Weight / atRisk) : 1;
        }

        return sorted;
    }

    private static double[][] Forecast(Checker checker, Func<StayKey, StateHazards[]> kernelOf, Case[] cases, int horizon)
    {
        var forecasts = new double[cases.Length][];
        int states = checker.Model.States.Count;
        Position CellOf(int i) => new(checker.StateOf(cases[i].Stay), cases[i].Age, !cases[i].Stay.Key.HasLength);
        IGrouping<StateHazards[], int>[] parts = [.. Enumerable.Range(0, cases.Length).GroupBy(i => kernelOf(cases[i].Stay.Key))];
        Workers.Run(parts.Length, checker.Draws.Threads, () => ForecastPart, checker.Cancellation);
        return forecasts;

        void ForecastPart(int part)
        {
            Position[] cells = [.. parts[part].Select(CellOf).Distinct()];
            DrawOptions options = checker.Draws with
            {
                Draws = parts.Length > 16 ? Draws / 8 : Draws,
                Threads = parts.Length > 1 ? 1 : checker.Draws.Threads,
            };
            Estimate[] estimates = DrawEngine.Run(
                new EndpointQuestion(new Origin(parts[part].Key, cells), horizon),
                options,
                checker.Cancellation
            );
            foreach (int i in parts[part])
            {
                forecasts[i] =
                [
                    .. estimates.AsSpan(Array.IndexOf(cells, CellOf(i)) * states, states).ToArray().Select(estimate => estimate.Mean),
                ];
            }
        }
    }

    private static CalibrationRow[] Calibrate(Case[] cases, double[][] forecasts) =>
        [
            .. cases
                .SelectMany((c, i) => forecasts[i].Select((p, state) => (Predicted: p, Happened: state == c.Outcome ? 1 : 0, c.Weight)))
                .Where(pair => pair.Predicted > 1e-9 || pair.Happened == 1)
                .GroupBy(pair => Math.Min(Bins - 1, (int)(pair.Predicted * Bins)))
                .OrderBy(bin => bin.Key)
                .Select(bin => new CalibrationRow(
                    bin.Sum(p => p.Weight * p.Predicted) / bin.Sum(p => p.Weight),
                    bin.Sum(p => p.Weight * p.Happened) / bin.Sum(p => p.Weight),
                    bin.Count()
                )),
        ];

    /// <summary>One forecast: from a stay at an age, with the state that came true (−1 if the subject was lost) and the raw time until then.</summary>
    private sealed record Case(TimedStay Stay, int Age, int Outcome, double After, double Weight);
}
