namespace Generator;

/// <summary>Draws from the distributions that the examples use. Each takes 1 − U before a logarithm, because U may be zero.</summary>
internal static class Sampling
{
    /// <summary>A standard normal draw, by the Box–Muller transform.</summary>
    public static double Normal(this Random random)
    {
        double radius = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()));
        return radius * Math.Cos(Math.Tau * random.NextDouble());
    }

    public static double Weibull(this Random random, double scale, double shape) =>
        scale * Math.Pow(-Math.Log(1 - random.NextDouble()), 1 / shape);

    /// <summary>A draw whose logarithm is normal, with the spread as its standard deviation.</summary>
    public static double LogNormal(this Random random, double median, double spread) => median * Math.Exp(spread * random.Normal());

    /// <summary>True with the given probability.</summary>
    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    /// <summary>The number of exponential gaps that fit into the mean.</summary>
    public static int Poisson(this Random random, double mean)
    {
        int count = 0;
        for (double time = random.Weibull(1, 1); time < mean; time += random.Weibull(1, 1))
        {
            count++;
        }

        return count;
    }

    /// <summary>The exit taken within one unit of time under constant intensities, or null if none is.</summary>
    public static string? Exit(this Random random, params (string Next, double Intensity)[] exits)
    {
        Stay first = Stay.Earliest(Array.ConvertAll(exits, exit => new Stay(random.Weibull(1 / exit.Intensity, 1), exit.Next)));
        return first.Length <= 1 ? first.Next : null;
    }

    public static bool IsWeekend(this DateOnly day) => day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;
}
