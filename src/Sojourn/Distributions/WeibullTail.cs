using Sojourn.Numerics;

namespace Sojourn.Distributions;

/// <summary>
/// A Weibull cumulative hazard whose shape may bend at a knot: log H(t) = Shape·log(t/λ) + Bend·log((knot + t)/(knot + λ)).
/// Its shape is Shape early on and Shape + Bend in the tail.
/// </summary>
internal readonly record struct WeibullHazard(double LogScale, double Shape, double Bend = 0, double Knot = 1, double LogFactor = 0)
{
    public double Log(double time) =>
        LogFactor
        + (Shape * (Math.Log(time) - LogScale))
        + (Bend == 0 ? 0 : Bend * Math.Log((Knot + time) / (Knot + Math.Exp(Math.Min(LogScale, 600)))));

    /// <summary>The slope of log H by log t.</summary>
    public double ShapeAt(double time) => Shape + (Bend * time / (Knot + time));
}

/// <summary>Closes sums to infinity under competing Weibull hazards, whose terms may fall too slowly to add up one by one.</summary>
internal static class WeibullTail
{
    // Gauss–Legendre nodes and weights of order 6 on [0, 1].
    private static readonly double[] Nodes =
    [
        0.03376524289842399,
        0.16939530676686776,
        0.38069040695840156,
        0.6193095930415985,
        0.8306046932331322,
        0.966234757101576,
    ];
    private static readonly double[] Weights =
    [
        0.08566224618958517,
        0.1803807865240693,
        0.23395696728634552,
        0.23395696728634552,
        0.1803807865240693,
        0.08566224618958517,
    ];

    /// <summary>
    /// Σ S(t)/S(age) over t ≥ age, and the share of each hazard in how the stay ends. The sum is the integral with its
    /// Euler–Maclaurin terms, which is accurate where the hazard per step is small; callers add the first steps themselves.
    /// </summary>
    public static double MeanRemaining(ReadOnlySpan<WeibullHazard> hazards, int age, Span<double> shares)
    {
        double atAge = Cumulative(hazards, age, shares, out double firstRate, out _),
            integral = 0;
        Span<double> rates = stackalloc double[hazards.Length];

        // The integral is over u = log(t / age), in panels over which no hazard and no survival changes by much more than a factor e.
        for (double u = 0, added = 0; firstRate < age && added - u < 42 && u < 650;)
        {
            Cumulative(hazards, age * Math.Exp(u), rates, out double rate, out double steepest);
            shares[..(u == 0 ? shares.Length : 0)].Clear();
            double panel = Math.Min(1 / steepest, 2 / (1 + rate));
            for (int node = 0; node < Nodes.Length; node++)
            {
                double at = u + (panel * Nodes[node]);
                added = Cumulative(hazards, age * Math.Exp(at), rates, out _, out _) - atAge;
                integral += panel * Weights[node] * Math.Exp(at - added);
                for (int j = 0; j < rates.Length; j++)
                {
                    shares[j] += panel * Weights[node] * Math.Exp(-added) * rates[j];
                }
            }

            u += panel;
        }

        double total = 0,
            hazard = firstRate / age;
        foreach (double share in shares)
        {
            total += share;
        }

        foreach (ref double share in shares)
        {
            share /= total;
        }

        return hazard >= 1 ? -1 / LaneMath.ExpM1(-hazard) : (age * integral) + 0.5 + (hazard / 12);
    }

    /// <summary>The same in each lane that is wanted, given the hazard of each channel and lane.</summary>
    public static V MeanRemaining<V>(Func<int, int, WeibullHazard> hazardOf, int age, V wanted, Span<V> ends)
        where V : unmanaged, ILanes<V>
    {
        V mean = default;
        ends.Clear();
        (var hazards, double[] shares) = (new WeibullHazard[ends.Length], new double[ends.Length]);
        for (int lane = 0; lane < V.Count; lane++)
        {
            for (int channel = 0; channel < ends.Length; channel++)
            {
                hazards[channel] = hazardOf(channel, lane);
            }

            LaneMath.Lanes(ref mean)[lane] = wanted.Lane(lane) == 0 ? 0 : MeanRemaining(hazards, age, shares);
            for (int channel = 0; channel < ends.Length; channel++)
            {
                LaneMath.Lanes(ref ends[channel])[lane] = shares[channel];
            }
        }

        return mean;
    }

    /// <summary>The sum of the cumulative hazards, with each one's slope by log t and the sum of those.</summary>
    private static double Cumulative(
        ReadOnlySpan<WeibullHazard> hazards,
        double time,
        Span<double> rates,
        out double rate,
        out double steepest
    )
    {
        double sum = rate = steepest = 0;
        for (int j = 0; j < hazards.Length; j++)
        {
            (double cumulative, double shape) = (Math.Exp(Math.Clamp(hazards[j].Log(time), -600, 600)), hazards[j].ShapeAt(time));
            (sum, steepest) = (sum + cumulative, Math.Max(steepest, shape));
            rate += rates[j] = shape * cumulative;
        }

        return sum;
    }
}
