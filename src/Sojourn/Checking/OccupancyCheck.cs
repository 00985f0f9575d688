using Sojourn.Data;
using Sojourn.Questions;
using Sojourn.Wording;

namespace Sojourn.Checking;

/// <summary>The cohort's forecast beside the Aalen–Johansen estimate, which is right for occupancy whatever the process.</summary>
internal static class OccupancyCheck
{
    private const int MinSubjects = 10;
    private const double Trifling = 0.02;

    public static void Run(Checker checker)
    {
        if (checker.Data.SubjectCount < MinSubjects)
        {
            return;
        }

        SemiMarkovModel model = checker.Model;
        (double[] Shares, double Followed)[] observed = AalenJohansen(
            checker,
            2 * Horizons.Usual(Starts.Resolve(model, null, [], checker.Cancellation))
        );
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
                (row, i) => new OccupancyRow(row.Time, row.State, observed[i / states].Shares[i % states], row.Mean, row.Lower, row.Upper)
            ),
        ];
        static double Gap(OccupancyRow row) => Math.Abs(row.Observed - row.Predicted);

        // The model's own band is no excuse: it was fitted to these subjects, so it should follow them however unsure it is.
        OccupancyRow? miss = rows.Where(
                (row, i) => Gap(row) > Trifling + (3.5 * Error((row.Observed + row.Predicted) / 2, observed[i / states].Followed))
            )
            .MaxBy(Gap);
        (OccupancyRow worst, bool astray) = (miss ?? rows.MaxBy(Gap)!, miss is not null);
        checker.Result.Occupancy = rows;
        checker.Result.ScoreList.Add(new CheckRow(Checker.Models[0], "occupancy_gap", rows.Max(Gap), null));
        checker.Say(
            "Does it reproduce the share of subjects in each state over time?",
            (
                astray
                    ? "Not everywhere. The widest gap that chance cannot explain"
                    : "Yes, about as closely as chance allows. The widest gap"
            )
                + $" is {model.Grid.Length(worst.Time, "time unit")} after the start, when "
                + $"{Words.Percent(worst.Observed)} were in {Words.Quote(worst.State)} and it expects {Words.Percent(worst.Predicted)}."
                + (
                    astray
                        ? " Subjects may differ, or moves may follow the calendar or the time since the start, which the model does not see."
                        : ""
                ),
            astray
        );
    }

    private static double Error(double share, double subjects) => Math.Sqrt(Math.Max(0, share * (1 - share)) / subjects);

    /// <summary>
    /// By step since each subject was first seen, for as long as a tenth of them are still followed: the shares, and the size
    /// of a cohort without losses that would have as many left outside absorbing states.
    /// </summary>
    private static (double[] Shares, double Followed)[] AalenJohansen(Checker checker, int mostSteps)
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
                step += stay.Key.IsCensored ? stay.StepsSeen - stay.Key.Entry : Math.Max(1, stay.StepsSeen - stay.Key.Entry);
                changes.Add(
                    (step, checker.StateOf(stay), stay.Key.IsCensored ? -1 : checker.Model.Structure!.FromData[stay.Key.Next], stay.Weight)
                );
                if (stay.Key.IsCensored || step > mostSteps)
                {
                    break;
                }
            }
        }

        double total = present.Sum();
        ILookup<int, (int Step, int From, int To, double Weight)> byStep = changes.ToLookup(change => change.Step);
        double Live(double[] byState) => byState.Where((_, state) => !checker.Model.Kernel[state].IsAbsorbing).Sum();
        List<(double[], double)> result = [];
        double[] shares = [.. present.Select(weight => weight / total)];
        for (int step = 0; step <= mostSteps && (step == 0 || Live(present) >= 0.1 * total); step++)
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

            result.Add(
                ([.. shares.Select(share => Math.Max(0, share))], checker.Data.SubjectCount * Live(atRisk) / (total * Live(before)))
            );
        }

        return [.. result];
    }
}
