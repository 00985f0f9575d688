namespace Sojourn.Numerics;

internal static class Binomials
{
    /// <summary>An exact binomial draw in time that grows with the logarithm of the trials. Math.NET's takes one number per trial.</summary>
    public static double Draw(double trials, double p, Random random)
    {
        // The middle one of the trials' uniform numbers is Beta; it settles half of them, and the rest are uniform on one side of it.
        double successes = 0;
        Span<Scalar> split = stackalloc Scalar[2];
        while (trials * Math.Min(p, 1 - p) > 12)
        {
            double rank = Math.Floor((trials + 1) / 2);
            DirichletSampler.Draw(
                Scalar.FromBits(SplitMix.Fork(BitConverter.DoubleToUInt64Bits(random.NextDouble()), 0)),
                0,
                [rank, trials + 1 - rank],
                split
            );
            double middle = split[0].Value;
            (successes, trials, p) =
                middle < p ? (successes + rank, trials - rank, (p - middle) / (1 - middle)) : (successes, rank - 1, p / middle);
        }

        // The rarer outcome is counted by the geometric gaps between its occurrences.
        double rare = 0,
            logMiss = trials > 0 ? LaneMath.Log1P(-Math.Clamp(Math.Min(p, 1 - p), 0, 1)) : 0;
        for (double position = 0; logMiss < 0 && (position += 1 + Math.Floor(Math.Log(random.NextDouble()) / logMiss)) <= trials;)
        {
            rare++;
        }

        return successes + (p <= 0.5 ? rare : trials - rare);
    }
}
