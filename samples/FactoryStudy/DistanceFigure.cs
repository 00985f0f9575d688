using Sojourn;
using Sojourn.Processes;
using Sojourn.Reporting;
using static System.FormattableString;

namespace FactoryStudy;

/// <summary>Section 7.5: how far each model's posterior mean of F² is from the truth, over many histories of each length.</summary>
internal static class DistanceFigure
{
    /// <summary>The quantiles that a box and its whiskers show.</summary>
    private static readonly double[] BoxQuantiles = [0.025, 0.25, 0.5, 0.75, 0.975];

    private static readonly ChartStyle BoxStyle = new() { Colour = 5 };

    public static Figure Make(int[] historyLengths, int replicates)
    {
        var betaStacyPrior = new BetaStacyProcess(Factory.Centre, precision: 1);
        var geometricPrior = new GeometricStays();
        Chart betaStacyChart = EmptyChart("beta-Stacy");
        Chart geometricChart = EmptyChart("geometric");
        List<string> csv = ["model,M,lower,first_quartile,median,third_quartile,upper"];
        foreach (int days in historyLengths)
        {
            List<double> betaStacy = [];
            List<double> geometric = [];
            foreach (RenewalPath<string> history in Factory.Truth.Simulate(Start.From("1"), horizon: days, replicates, seed: days))
            {
                (int[] ended, int[] open) = history.StaysIn("2");
                betaStacy.Add(DistanceFromTruth(betaStacyPrior.Update(ended, open).Centre));
                geometric.Add(DistanceFromTruth(geometricPrior.Update(ended, open).Centre));
            }

            string boxName = Invariant($"{days:N0}");
            betaStacyChart = betaStacyChart.WithBox(boxName, betaStacy, BoxStyle);
            geometricChart = geometricChart.WithBox(boxName, geometric, BoxStyle);
            csv.Add(Row("beta-Stacy", days, betaStacy));
            csv.Add(Row("geometric", days, geometric));
        }

        return new Figure(Chart.Grid(columns: 2, betaStacyChart, geometricChart), csv);
    }

    private static Chart EmptyChart(string model) =>
        new($"The {model} model", "days of history, M", "Kolmogorov–Smirnov distance") { YMax = 0.6 };

    /// <summary>The Kolmogorov–Smirnov distance: the largest difference between the two distribution functions.</summary>
    private static double DistanceFromTruth(HoldingLaw estimate) =>
        Enumerable.Range(1, Study.MaxStayDays).Max(day => Math.Abs(estimate.Survival(day) - Factory.Malfunction.Survival(day)));

    private static string Row(string model, int days, List<double> distances)
    {
        double[] sorted = [.. distances.Order()];
        IEnumerable<string> quantiles = BoxQuantiles.Select(probability => Invariant($"{Study.Quantile(sorted, probability):F4}"));
        return Invariant($"{model},{days},{string.Join(',', quantiles)}");
    }
}
