using System.Runtime.CompilerServices;

namespace Sojourn.Numerics;

/// <summary>Exact binomial draws, in time that grows with the logarithm of the trials. Math.NET's take one number per trial.</summary>
internal static class Binomials
{
    /// <summary>The trials are halved until the rarer outcome is expected at most this often. It is then counted directly.</summary>
    private const double MaxExpectedToCount = 12;

    /// <summary>The number of successes among independent trials that each succeed with probability p.</summary>
    public static double Draw(double trials, double p, Random random)
    {
        // Think of a trial as a uniform number that succeeds if it is below p. Drawing the median of those numbers settles all
        // trials on one side of it, and the rest are uniform on its other side.
        double successes = 0;
        while (trials * Math.Min(p, 1 - p) > MaxExpectedToCount)
        {
            double rank = Math.Floor((trials + 1) / 2);
            double median = DrawOrderStatistic(rank, trials, random);
            if (median < p)
            {
                successes += rank;
                trials -= rank;
                p = (p - median) / (1 - median);
            }
            else
            {
                trials = rank - 1;
                p /= median;
            }
        }

        double rarerProbability = Math.Clamp(Math.Min(p, 1 - p), 0, 1);
        double rarerCount = trials > 0 ? CountByGaps(trials, rarerProbability, random) : 0;
        double remainingSuccesses = p <= 0.5 ? rarerCount : trials - rarerCount;
        return successes + remainingSuccesses;
    }

    /// <summary>The rank-th smallest of count uniform numbers, which is Beta(rank, count + 1 − rank).</summary>
    private static double DrawOrderStatistic(double rank, double count, Random random)
    {
        ulong key = SplitMix.Fork(BitConverter.DoubleToUInt64Bits(random.NextDouble()), 0);
        Span<Scalar> shares = stackalloc Scalar[2];
        DirichletSampler.Draw(Scalar.FromBits(key), urn: 0, [rank, count + 1 - rank], shares);
        return shares[0].Value;
    }

    /// <summary>The waiting-time method: counts the occurrences of an outcome by drawing the geometric gaps between them.</summary>
    private static double CountByGaps(double trials, double probability, Random random)
    {
        double logMiss = LaneMath.Log1P(-probability);
        bool canOccur = logMiss < 0;
        if (!canOccur)
        {
            return 0;
        }

        double count = 0;
        double nextOccurrence = DrawGap(logMiss, random);
        while (nextOccurrence <= trials)
        {
            count++;
            nextOccurrence += DrawGap(logMiss, random);
        }

        return count;
    }

    /// <summary>The number of trials up to and including the next occurrence, given log(1 − its probability).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double DrawGap(double logMiss, Random random) => 1 + Math.Floor(Math.Log(random.NextDouble()) / logMiss);
}
