using Sojourn;
using Sojourn.Processes;
using Sojourn.Reporting;
using static System.FormattableString;

namespace FactoryStudy;

/// <summary>Section 7.3: posterior draws of F², with a panel for each precision c and each length M of history.</summary>
internal static class PosteriorFigure
{
    private static readonly double[] Precisions = [0.1, 1, 10];
    private static readonly int[] HistoryLengths = [0, 100, Study.HistoryDays];

    private static readonly ChartStyle StepLine = new() { Steps = true };
    private static readonly ChartStyle DrawStyle = StepLine with { Label = "draws", Colour = 1, Faint = true };
    private static readonly ChartStyle TruthStyle = StepLine with { Label = "truth", Colour = 0 };
    private static readonly ChartStyle MeanStyle = StepLine with { Label = "posterior mean" };

    public static Figure Make(string[] history, int drawCount)
    {
        List<Chart> panels = [];
        List<string> csv = ["c,M,time,truth,mean,lower,upper"];
        foreach (double precision in Precisions)
        {
            SemiMarkovBetaStacy<string> prior = SemiMarkovModel.FromPrior(Factory.Prior(precision)).Conjugate();
            foreach (int days in HistoryLengths)
            {
                // A history of M days has the states of days 0 to M.
                IEnumerable<string> observed = history.Take(days + 1);
                SemiMarkovBetaStacy<string> updated = prior.Update(observed);
                BetaStacyProcess posterior = updated.Holding("2")!;
                IEnumerable<int> seeds = Enumerable.Range(0, drawCount);
                HoldingLaw[] draws = [.. seeds.Select(seed => posterior.Draw(seed))];

                string title = Invariant($"c = {precision}, M = {days:N0}");
                string leadingCells = Invariant($"{precision},{days}");
                panels.Add(Panel(title, posterior.Centre, draws));
                csv.AddRange(Rows(leadingCells, posterior.Centre, draws));
            }
        }

        return new Figure(Chart.Grid(columns: HistoryLengths.Length, panels), csv);
    }

    private static Chart Panel(string title, HoldingLaw mean, HoldingLaw[] draws)
    {
        var chart = new Chart(title, "days in state 2", "F²");
        foreach (HoldingLaw draw in draws)
        {
            chart = chart.WithLine(Curve(draw), DrawStyle);
        }

        return chart.WithLine(Curve(Factory.Malfunction), TruthStyle).WithLine(Curve(mean), MeanStyle);
    }

    /// <summary>For each day, the truth, the posterior mean and the 95% credible interval.</summary>
    private static IEnumerable<string> Rows(string panelCells, HoldingLaw mean, HoldingLaw[] draws)
    {
        for (int day = 1; day <= Study.MaxStayDays; day++)
        {
            double[] drawn = [.. draws.Select(draw => EndedBy(draw, day)).Order()];
            double lower = Study.Quantile(drawn, 0.025);
            double upper = Study.Quantile(drawn, 0.975);
            yield return Invariant($"{panelCells},{day},{EndedBy(Factory.Malfunction, day)},{EndedBy(mean, day)},{lower},{upper}");
        }
    }

    private static IEnumerable<(double Day, double Probability)> Curve(HoldingLaw distribution) =>
        Enumerable.Range(0, Study.MaxStayDays + 1).Select(day => ((double)day, EndedBy(distribution, day)));

    /// <summary>The distribution function.</summary>
    private static double EndedBy(HoldingLaw distribution, int day) => 1 - distribution.Survival(day);
}
