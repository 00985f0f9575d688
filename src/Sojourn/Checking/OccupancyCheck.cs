using Sojourn.Models;
using Sojourn.Questions;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Checking;

/// <summary>Sets the cohort's forecast beside the share of subjects that were really in each state.</summary>
internal static class OccupancyCheck
{
    private const string Question = "Does it reproduce the share of subjects in each state over time?";
    private const int MinSubjects = 10;

    // A gap counts when it is more than a trifle and so many standard errors together. They are many, for every row is tested.
    private const double Trifling = 0.02;
    private const double StandardErrors = 3.5;

    public static void Run(Checker checker)
    {
        if (checker.Data.SubjectCount < MinSubjects)
        {
            return;
        }

        Model model = checker.Model;
        int states = model.States.Count;
        int usualHorizon = Horizons.Usual(Starts.Resolve(model, null, [], checker.Cancellation));
        ObservedOccupancy[] observed = AalenJohansen.Estimate(checker, 2 * usualHorizon);
        Answer<ForecastRow> predicted = checker.Forecast(model, null, model.Grid.Time(observed.Length - 1));

        OccupancyRow[] rows = [.. predicted.Select((row, i) => Beside(row, observed[i / states].Shares[i % states]))];
        checker.Result.Occupancy = rows;
        checker.Score(Contender.Sojourn, "occupancy_gap", rows.Max(Gap));

        OccupancyRow? miss = rows.Where((row, i) => IsBeyondChance(row, observed[i / states].EffectiveSubjects)).MaxBy(Gap);
        if (miss is null)
        {
            checker.Say(Question, $"Yes, about as closely as chance allows. The widest gap is {Describe(rows.MaxBy(Gap)!, model.Grid)}.");
            return;
        }

        checker.Say(
            Question,
            $"Not everywhere. The widest gap that chance cannot explain is {Describe(miss, model.Grid)}. "
                + $"Subjects may differ, or moves may follow the calendar or the time since the start, which the model does not see.",
            isConcern: true
        );
    }

    private static OccupancyRow Beside(ForecastRow row, double observed) =>
        new(row.Time, row.State, observed, row.Mean, row.Lower, row.Upper);

    private static double Gap(OccupancyRow row) => Math.Abs(row.Observed - row.Predicted);

    /// <summary>The model's own band is no excuse: it was fitted to these subjects, so it should follow them closely.</summary>
    private static bool IsBeyondChance(OccupancyRow row, double subjects)
    {
        double share = (row.Observed + row.Predicted) / 2;
        double standardError = Math.Sqrt(Math.Max(0, share * (1 - share)) / subjects);
        return Gap(row) > Trifling + (StandardErrors * standardError);
    }

    private static string Describe(OccupancyRow row, TimeGrid grid) =>
        $"{grid.Length(row.Time, "time unit")} after the start, when {Words.Percent(row.Observed)} were in {Words.Quote(row.State)} "
        + $"and it expects {Words.Percent(row.Predicted)}";
}
