namespace Sojourn.Numerics;

/// <summary>
/// Scrambled Halton points, which fill a cube more evenly than random ones. Coordinate d of point i has the digits of i, in the base
/// of the d-th prime, mirrored about the radix point. Permuting the digits keeps the points even in many dimensions.
/// </summary>
internal static class HaltonPoints
{
    /// <summary>Points strictly inside the unit cube. The key selects the permutations.</summary>
    public static double[][] InUnitCube(int count, int dimension, ulong key)
    {
        var points = new double[count][];
        for (int i = 0; i < count; i++)
        {
            points[i] = new double[dimension];
        }

        var random = new SplitMix(SplitMix.Fork(key, 0));
        int radix = 2;
        for (int coordinate = 0; coordinate < dimension; coordinate++)
        {
            FillCoordinate(points, coordinate, radix, ref random);
            radix = NextPrime(radix);
        }

        return points;
    }

    private static void FillCoordinate(double[][] points, int coordinate, int radix, ref SplitMix random)
    {
        int[] permutedDigits = [.. Enumerable.Range(0, radix)];
        double cellWidth = 1;
        for (long placeValue = 1; placeValue < points.Length; placeValue *= radix)
        {
            Shuffle(permutedDigits, ref random);
            cellWidth /= radix;
            for (int i = 0; i < points.Length; i++)
            {
                long digit = i / placeValue % radix;
                points[i][coordinate] += cellWidth * permutedDigits[digit];
            }
        }

        // Each point moves to the middle of its cell, so that none lies on a face of the cube.
        foreach (double[] point in points)
        {
            point[coordinate] += cellWidth / 2;
        }
    }

    /// <summary>The Fisher–Yates shuffle.</summary>
    private static void Shuffle(int[] values, ref SplitMix random)
    {
        for (int i = values.Length - 1; i > 0; i--)
        {
            int other = (int)(random.NextUniform() * (i + 1));
            int displaced = values[i];
            values[i] = values[other];
            values[other] = displaced;
        }
    }

    private static int NextPrime(int after)
    {
        int candidate = after + 1;
        while (!IsPrime(candidate))
        {
            candidate++;
        }

        return candidate;
    }

    private static bool IsPrime(int number)
    {
        for (int divisor = 2; divisor * divisor <= number; divisor++)
        {
            if (number % divisor == 0)
            {
                return false;
            }
        }

        return true;
    }
}
