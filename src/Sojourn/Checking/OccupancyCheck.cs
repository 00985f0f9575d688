namespace Sojourn;

/// <summary>The cohort's forecast beside the Aalen–Johansen estimate, which is right for occupancy whatever the process.</summary>
internal static class OccupancyCheck
{
    private const int LeastSubjects = 10;

    public static void Run(Checker checker)
    {
        if (checker.Data.SubjectCount < LeastSubjects)
        {
            return;
        }

        SemiMarkovModel model = checker.Model;
        double[][] observed = AalenJohansen(checker, 2 * Horizons.Usual(Starts.Resolve(model, null, [], checker.Cancellation)));
        Answer<ForecastRow> predicted = model.Forecast(
            null,
            model.Grid.Time(observed.Length - 1),
            checker.Draws with
            {
                Draws = Math.Min(checker.Draws.Draws, 500),
            },
            checker.Cancellation
        );
        int states = model.States.Count;
        OccupancyRow[] rows =
        [
            .. predicted.Select(
                (row, i) => new OccupancyRow(row.Time, row.State, observed[i / states][i % states], row.Mean, row.Lower, row.Upper)
            ),
        ];
        static double Gap(OccupancyRow row) => Math.Abs(row.Observed - row.Predicted);
        OccupancyRow worst = rows.MaxBy(Gap)!;
        bool astray = rows.Any(row =>
            Gap(row)
            > 0.02
                + (row.Upper - row.Lower)
                + (3.5 * Math.Sqrt(Math.Max(0, row.Predicted * (1 - row.Predicted)) / checker.Data.SubjectCount))
        );
        checker.Result.Occupancy = rows;
        checker.Result.ScoreList.Add(new CheckRow(Checker.Models[0], "occupancy_gap", Gap(worst), null));
        checker.Say(
            "Does it reproduce the share of subjects in each state over time?",
            (astray ? "Not everywhere" : "Yes, about as closely as chance allows")
                + $". The widest gap is {model.Grid.Length(worst.Time, "time unit")} after the start, when "
                + $"{Words.Percent(worst.Observed)} were in {Words.Quote(worst.State)} and it expects {Words.Percent(worst.Predicted)}."
                + (astray ? " Moves may follow the calendar or the time since the start, which the model does not see." : ""),
            astray
        );
    }

    /// <summary>By step since each subject was first seen, for as long as a tenth of them are still followed.</summary>
    public static double[][] AalenJohansen(Checker checker, int mostSteps)
    {
        int states = checker.Model.States.Count;
        double[] present = new double[states];
        var changes = new List<(int Step, int From, int To, double Weight)>();
        foreach (IGrouping<int, TimedStay> history in checker.Stays.Where(stay => stay.Subject >= 0).GroupBy(stay => stay.Subject))
        {
            int step = 0;
            present[checker.StateOf(history.First())] += history.First().Weight;
            foreach (TimedStay stay in history.TakeWhile(stay => checker.IsLive(stay)))
            {
                // A subject lost after so many steps was still seen at the last of them.
                step += stay.Key.IsOpen ? stay.StepsSeen - stay.Key.Entry : Math.Max(1, stay.StepsSeen - stay.Key.Entry);
                changes.Add(
                    (step, checker.StateOf(stay), stay.Key.IsOpen ? -1 : checker.Model.Structure!.FromData[stay.Key.Next], stay.Weight)
                );
                if (stay.Key.IsOpen || step > mostSteps)
                {
                    break;
                }
            }
        }

        double total = present.Sum();
        ILookup<int, (int Step, int From, int To, double Weight)> byStep = changes.ToLookup(change => change.Step);
        List<double[]> result = [];
        double[] shares = [.. present.Select(weight => weight / total)];
        for (
            int step = 0;
            step <= mostSteps && (step == 0 || present.Where((_, state) => !checker.Model.Kernel[state].IsAbsorbing).Sum() >= 0.1 * total);
            step++
        )
        {
            (double[] before, double[] atRisk) = ([.. shares], [.. present]);
            foreach ((_, int from, int to, double weight) in byStep[step].Where(change => change.Weight > 0))
            {
                present[from] -= weight;
                if (to >= 0)
                {
                    double flow = before[from] * weight / atRisk[from];
                    (present[to], shares[from], shares[to]) = (present[to] + weight, shares[from] - flow, shares[to] + flow);
                }
            }

            result.Add([.. shares.Select(share => Math.Max(0, share))]);
        }

        return [.. result];
    }
}
