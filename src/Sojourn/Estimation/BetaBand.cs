namespace Sojourn.Estimation;

/// <summary>The equal-tailed interval of the beta distribution that has a probability's posterior mean and variance.</summary>
/// <remarks>
/// If p is Beta(a, b), the odds p/(1 − p) are a/b times an F variable. By Paulson's approximation, the cube root u of that variable
/// makes ((1 − c₂)·u − (1 − c₁))/√(c₁ + c₂·u²) standard normal, where c₁ = 1/(9a) and c₂ = 1/(9b).
/// </remarks>
internal static class BetaBand
{
    /// <summary>The approximation fails for a smaller shape. With this one, the band already reaches the end of the range.</summary>
    private const double MinShape = 0.15;

    /// <param name="mean">The mean.</param>
    /// <param name="variance">The variance.</param>
    /// <param name="z">The standard normal quantile of the band's upper end.</param>
    public static (double Lower, double Upper) Of(double mean, double variance, double z)
    {
        if (variance <= 0 || mean is <= 0 or >= 1)
        {
            return (mean, mean);
        }

        double concentration = (mean * (1 - mean) / variance) - 1;
        double a = Math.Max(MinShape, mean * concentration);
        double b = Math.Max(MinShape, (1 - mean) * concentration);
        double odds = mean / (1 - mean);

        // The upper end of p is the lower end of 1 − p, whose shapes are the other way round.
        double lowerOdds = odds * LowerQuantileOfF(a, b, z);
        double upperInverseOdds = LowerQuantileOfF(b, a, z) / odds;
        return (Math.Min(mean, lowerOdds / (1 + lowerOdds)), Math.Max(mean, 1 / (1 + upperInverseOdds)));
    }

    private static double LowerQuantileOfF(double a, double b, double z)
    {
        double c1 = 1 / (9 * a);
        double c2 = 1 / (9 * b);

        // The smaller root of a quadratic in u, in the form that does not cancel. There is none above zero where a is small.
        double constant = ((1 - c1) * (1 - c1)) - (z * z * c1);
        if (constant <= 0)
        {
            return 0;
        }

        double halfLinear = (1 - c1) * (1 - c2);
        double quadratic = ((1 - c2) * (1 - c2)) - (z * z * c2);
        double root = constant / (halfLinear + Math.Sqrt(Math.Max(0, (halfLinear * halfLinear) - (quadratic * constant))));
        return root * root * root;
    }
}
