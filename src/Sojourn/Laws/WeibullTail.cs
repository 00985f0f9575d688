using Sojourn.Numerics;

namespace Sojourn;

/// <summary>Closes sums to infinity under competing Weibull hazards, whose terms may fall too slowly to add up one by one.</summary>
internal static class WeibullTail
{
    private const double Width = 0.25;

    // Gauss–Legendre nodes and weights of order 6 on [0, 1].
    private static readonly double[] Nodes = [0.03376524289842399, 0.16939530676686776, 0.38069040695840156, 0.6193095930415985, 0.8306046932331322, 0.966234757101576];
    private static readonly double[] Weights = [0.08566224618958517, 0.1803807865240693, 0.23395696728634552, 0.23395696728634552, 0.1803807865240693, 0.08566224618958517];

    /// <summary>
    /// Σ S(t)/S(age) over t ≥ age, and the share of each hazard in how the stay ends. The sum is the integral with its
    /// Euler–Maclaurin terms, which is accurate where the hazard per step is small; callers add the first steps themselves.
    /// </summary>
    public static double MeanRemaining(ReadOnlySpan<double> logScales, ReadOnlySpan<double> shapes, int age, Span<double> shares)
    {
        // In u = log(t / age), hazard j has added atAge[j]·(exp(shape·u) − 1) since the age.
        Span<double> atAge = stackalloc double[shapes.Length];
        Span<double> rates = stackalloc double[shapes.Length];
        for (int j = 0; j < shapes.Length; j++)
        {
            atAge[j] = Math.Exp(Math.Clamp(shapes[j] * (Math.Log(age) - logScales[j]), -600, 600));
        }

        shares.Clear();
        double integral = 0, u = 0, firstRate = 0;
        for (double added = 0; added - u < 42 && u < 650;)
        {
            // A panel is short enough that neither any hazard nor the survival changes by much more than a factor e.
            Added(atAge, shapes, u, rates, out double rate);
            firstRate = u == 0 ? rate : firstRate;
            double bend = Width;
            for (int j = 0; j < shapes.Length; j++)
            {
                bend = Math.Max(bend, shapes[j]);
            }

            double panel = Math.Min(1 / bend, 2 / (1 + rate));
            for (int node = 0; node < Nodes.Length; node++)
            {
                double at = u + (panel * Nodes[node]);
                added = Added(atAge, shapes, at, rates, out _);
                double mass = panel * Weights[node] * Math.Exp(-added);
                integral += panel * Weights[node] * Math.Exp(at - added);
                for (int j = 0; j < shapes.Length; j++)
                {
                    shares[j] += mass * rates[j];
                }
            }

            u += panel;
        }

        double total = 0;
        foreach (double share in shares)
        {
            total += share;
        }

        foreach (ref double share in shares)
        {
            share /= total;
        }

        double hazard = firstRate / age;
        return hazard > 1 ? -1 / LaneMath.ExpM1(-hazard) : (age * integral) + 0.5 + (hazard / 12);
    }

    private static double Added(ReadOnlySpan<double> atAge, ReadOnlySpan<double> shapes, double u, Span<double> rates, out double rate)
    {
        double added = 0;
        rate = 0;
        for (int j = 0; j < shapes.Length; j++)
        {
            double growth = atAge[j] * LaneMath.ExpM1(shapes[j] * u);
            added += growth;
            rate += rates[j] = shapes[j] * (atAge[j] + growth);
        }

        return added;
    }
}
