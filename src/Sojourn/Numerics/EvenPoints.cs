namespace Sojourn.Numerics;

internal static class EvenPoints
{
    /// <summary>Halton points with the digits of each coordinate shuffled, which keeps them even in many dimensions.</summary>
    public static double[][] InUnitCube(int count, int dimension, ulong key)
    {
        var points = new double[count][];
        for (int i = 0; i < count; i++)
        {
            points[i] = new double[dimension];
        }

        var random = new SplitMix(SplitMix.Fork(key, 0));
        for (int d = 0, prime = 2; d < dimension; d++, prime = NextPrime(prime))
        {
            int[] digits = [.. Enumerable.Range(0, prime)];
            double width = 1;
            for (long place = 1; place < count; place *= prime)
            {
                for (int i = prime - 1; i > 0; i--)
                {
                    int other = (int)(random.NextUniform() * (i + 1));
                    (digits[i], digits[other]) = (digits[other], digits[i]);
                }

                width /= prime;
                for (int i = 0; i < count; i++)
                {
                    points[i][d] += width * digits[i / place % prime];
                }
            }

            foreach (double[] point in points)
            {
                point[d] += width / 2;
            }
        }

        return points;
    }

    private static int NextPrime(int prime)
    {
        for (int candidate = prime + 1, divisor = 2; ; divisor++)
        {
            if (divisor * divisor > candidate)
            {
                return candidate;
            }

            if (candidate % divisor == 0)
            {
                (candidate, divisor) = (candidate + 1, 1);
            }
        }
    }
}
