using Sojourn.Numerics;

namespace Sojourn.Distributions;

/// <summary>Sums to infinity under competing Weibull hazards, whose terms may fall too slowly to add up one by one.</summary>
/// <remarks>A hazard's rate here is the derivative of its cumulative hazard with respect to log t, which is t times the hazard.</remarks>
internal static class WeibullTail
{
    /// <summary>The integral ends where its integrand has fallen by this much in logs, to below 1e-18.</summary>
    private const double NegligibleLogDecay = 42;

    /// <summary>It ends at this log(t/age) in any case, before the time overflows.</summary>
    private const double MaxLogTimeRatio = 650;

    /// <summary>Keeps each cumulative hazard finite and above zero.</summary>
    private const double MaxLogCumulative = 600;

    // The six-point Gauss–Legendre rule on [0, 1].
    private static readonly double[] Nodes =
    [
        0.03376524289842399,
        0.16939530676686776,
        0.38069040695840156,
        0.6193095930415985,
        0.8306046932331322,
        0.966234757101576,
    ];

    private static readonly double[] NodeWeights =
    [
        0.08566224618958517,
        0.1803807865240693,
        0.23395696728634552,
        0.23395696728634552,
        0.1803807865240693,
        0.08566224618958517,
    ];

    /// <summary>
    /// Returns Σ S(t)/S(age) over t ≥ age, and gives each hazard's probability of ending the stay as its share. The result is
    /// accurate where the hazard per step is small, so callers add the first steps themselves.
    /// </summary>
    public static double MeanRemaining(ReadOnlySpan<WeibullHazard> hazards, int age, Span<double> shares)
    {
        // At a hazard of 1 per step or more the stay ends almost at once, so the rates at this age serve as the shares.
        Totals atAge = Evaluate(hazards, age, rates: shares);
        double integral = atAge.Rate < age ? Integrate(hazards, age, atAge.Cumulative, shares) : 0;
        Normalise(shares);

        double hazardPerStep = atAge.Rate / age;
        if (hazardPerStep >= 1)
        {
            // The geometric series for a constant hazard.
            return -1 / LaneMath.ExpM1(-hazardPerStep);
        }

        // The Euler–Maclaurin formula: Σ f = ∫ f + f(age)/2 − f′(age)/12, where f(t) = S(t)/S(age).
        return (age * integral) + 0.5 + (hazardPerStep / 12);
    }

    /// <summary>The mean remaining steps in each lane.</summary>
    /// <param name="hazardOf">The hazard of a channel in a lane.</param>
    /// <param name="age">The steps that the stay has outlasted.</param>
    /// <param name="wanted">Zero in the lanes to skip. Their mean is zero, and their shares mean nothing.</param>
    /// <param name="ends">Receives each channel's probability of ending the stay.</param>
    public static V MeanRemaining<V>(Func<int, int, WeibullHazard> hazardOf, int age, V wanted, Span<V> ends)
        where V : unmanaged, ILanes<V>
    {
        V mean = default;
        ends.Clear();
        var hazards = new WeibullHazard[ends.Length];
        double[] shares = new double[ends.Length];
        for (int lane = 0; lane < V.Count; lane++)
        {
            for (int channel = 0; channel < ends.Length; channel++)
            {
                hazards[channel] = hazardOf(channel, lane);
            }

            if (wanted.Lane(lane) != 0)
            {
                LaneMath.Lanes(ref mean)[lane] = MeanRemaining(hazards, age, shares);
            }

            for (int channel = 0; channel < ends.Length; channel++)
            {
                LaneMath.Lanes(ref ends[channel])[lane] = shares[channel];
            }
        }

        return mean;
    }

    /// <summary>
    /// Returns ∫ S(t)/S(age) dt/age over t ≥ age, and gives each hazard's probability of ending the stay. The variable of
    /// integration is u = log(t/age).
    /// </summary>
    private static double Integrate(ReadOnlySpan<WeibullHazard> hazards, int age, double cumulativeAtAge, Span<double> shares)
    {
        shares.Clear();
        Span<double> rates = stackalloc double[hazards.Length];
        double integral = 0;
        double panelStart = 0;
        double addedHazard = 0;
        while (addedHazard - panelStart < NegligibleLogDecay && panelStart < MaxLogTimeRatio)
        {
            // Over one panel, no hazard and no survival changes by much more than a factor of e.
            Totals atStart = Evaluate(hazards, age * Math.Exp(panelStart), rates);
            double panelWidth = Math.Min(1 / atStart.MaxShape, 2 / (1 + atStart.Rate));
            for (int node = 0; node < Nodes.Length; node++)
            {
                double u = panelStart + (panelWidth * Nodes[node]);
                double weight = panelWidth * NodeWeights[node];
                addedHazard = Evaluate(hazards, age * Math.Exp(u), rates).Cumulative - cumulativeAtAge;
                integral += weight * Math.Exp(u - addedHazard);
                double weightedSurvival = weight * Math.Exp(-addedHazard);
                for (int j = 0; j < rates.Length; j++)
                {
                    shares[j] += weightedSurvival * rates[j];
                }
            }

            panelStart += panelWidth;
        }

        return integral;
    }

    /// <summary>Returns the totals over the hazards at one time, and gives the rate of each.</summary>
    private static Totals Evaluate(ReadOnlySpan<WeibullHazard> hazards, double time, Span<double> rates)
    {
        double totalCumulative = 0;
        double totalRate = 0;
        double maxShape = 0;
        for (int j = 0; j < hazards.Length; j++)
        {
            double cumulative = Math.Exp(Math.Clamp(hazards[j].Log(time), -MaxLogCumulative, MaxLogCumulative));
            double shape = hazards[j].ShapeAt(time);
            rates[j] = shape * cumulative;
            totalCumulative += cumulative;
            totalRate += rates[j];
            maxShape = Math.Max(maxShape, shape);
        }

        return new Totals(totalCumulative, totalRate, maxShape);
    }

    private static void Normalise(Span<double> shares)
    {
        double total = 0;
        foreach (double share in shares)
        {
            total += share;
        }

        foreach (ref double share in shares)
        {
            share /= total;
        }
    }

    /// <summary>The sum of the cumulative hazards, the sum of their rates, and the largest of their local shapes.</summary>
    private readonly record struct Totals(double Cumulative, double Rate, double MaxShape);
}
