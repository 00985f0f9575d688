using MathNet.Numerics;
using Sojourn.Processes;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class GeometricStaysTests
{
    private static readonly HoldingLaw Centre = new GeometricStays().Update([1, 4, 2], open: [3]).Centre;

    [Fact]
    public void The_mean_survival_is_the_integral_over_p()
    {
        // Three stays ended, after outlasting 0 + 3 + 1 steps, and the censored one outlasted 3. A new stay outlasts some more.
        static double Integral(int steps) => Integrate.OnClosedInterval(p => Math.Pow(p, 3) * Math.Pow(1 - p, 4 + 3 + steps), 0, 1, 1e-14);

        for (int steps = 0; steps <= 20; steps++)
        {
            Near(Integral(steps) / Integral(0), Centre.Survival(steps), 1e-9);
        }
    }

    [Fact]
    public void The_mean_stay_is_the_sum_of_the_survival() => Near(Enumerable.Range(0, 100_000).Sum(Centre.Survival), Centre.Mean, 1e-6);
}
