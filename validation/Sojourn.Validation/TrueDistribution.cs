using MathNet.Numerics.Distributions;

namespace Sojourn.Validation;

/// <summary>A holding-time distribution from which a study simulates its data.</summary>
/// <param name="Name">Its name in a table.</param>
/// <param name="Survival">The probability that a stay outlasts a number of steps.</param>
internal sealed record TrueDistribution(string Name, Func<int, double> Survival)
{
    public static TrueDistribution Geometric { get; } = new("geometric", t => Math.Pow(0.85, t));

    public static TrueDistribution RisingWeibull { get; } = new("Weibull, shape 2", t => Math.Exp(-Math.Pow(t / 12.0, 2)));

    public static TrueDistribution FallingWeibull { get; } = new("Weibull, shape 0.6", t => Math.Exp(-Math.Pow(t / 8.0, 0.6)));

    public static TrueDistribution OneLogNormal { get; } = new("log-normal", t => 1 - LogNormal.CDF(2, 0.8, t));

    /// <summary>An even mixture of two log-normal distributions, with the medians 4 and 22.</summary>
    public static TrueDistribution TwoHumped { get; } =
        new("two-humped", t => 1 - (0.5 * LogNormal.CDF(Math.Log(4), 0.35, t)) - (0.5 * LogNormal.CDF(Math.Log(22), 0.2, t)));

    /// <summary>Geometric, except that 20% of stays end at a deadline of 7 steps and 10% at one of 14.</summary>
    public static TrueDistribution Spiked { get; } = new("spiked", t => (0.7 * Math.Pow(0.9, t)) + (t < 7 ? 0.2 : 0) + (t < 14 ? 0.1 : 0));

    public static TrueDistribution[] All { get; } = [Geometric, RisingWeibull, FallingWeibull, OneLogNormal, TwoHumped, Spiked];

    /// <summary>The first step at which the survival is at or below a level.</summary>
    public int StepAt(double level)
    {
        int step = 1;
        while (Survival(step) > level)
        {
            step++;
        }

        return step;
    }

    /// <summary>The length of one stay, by inversion.</summary>
    public int Draw(Random random) => StepAt(random.NextDouble());

    /// <summary>Proportional hazards: the survival is raised to the power of the hazard ratio.</summary>
    public TrueDistribution WithLogHazardRatio(double logRatio) =>
        new(Name, step => Math.Pow(Math.Max(0, Survival(step)), Math.Exp(logRatio)));
}
