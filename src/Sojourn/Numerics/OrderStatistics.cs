using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sojourn.Numerics;

/// <summary>
/// Quantiles by selection, interpolated between order statistics as R's default (type 7) does. Ranks count from zero.
/// </summary>
internal static class OrderStatistics
{
    /// <summary>The comparisons of this many values are collected as the bits of one word.</summary>
    private const int WordBits = 64;

    /// <summary>The quantile that leaves a probability in one tail.</summary>
    /// <param name="values">The sample, without NaN. It is not changed.</param>
    /// <param name="probability">The probability in the tail.</param>
    /// <param name="sign">1 for the lower tail, or −1 for the upper, which is the lower tail of the negated values.</param>
    /// <param name="scratch">Space for as many doubles as there are values.</param>
    public static double Tail<V>(ReadOnlySpan<double> values, double probability, double sign, Span<double> scratch)
        where V : unmanaged, ILanes<V>
    {
        double position = probability * (values.Length - 1);
        int rank = (int)position;

        // A tail holds few of the values, so it pays to discard most of the others with vector comparisons before selecting.
        double bound = UpperBound<V>(values, sign, rank + 1, scratch);
        int kept = CopyUpTo<V>(values, sign, bound, scratch);
        double quantile = sign * Interpolate(scratch[..kept], rank, position - rank);

        // Adding zero turns −0 into 0.
        return quantile + 0.0;
    }

    /// <summary>A number at or a little above the signed value of this rank, or infinity where finding one would not pay.</summary>
    private static double UpperBound<V>(ReadOnlySpan<double> values, double sign, int rank, Span<double> scratch)
        where V : unmanaged, ILanes<V>
    {
        // Deal the values into groups, each lane being one, and take the minimum of each. The k-th least of those minima has at
        // least k values at or below it, and with twice k groups it has few more.
        const int GroupsPerWantedValue = 2;
        const int MinGroupSize = 3;
        ReadOnlySpan<V> vectors = MemoryMarshal.Cast<double, V>(values);
        int groupVectors = ((GroupsPerWantedValue * (rank + 1)) + V.Count - 1) / V.Count;
        if (MinGroupSize * groupVectors > vectors.Length)
        {
            return double.PositiveInfinity;
        }

        Span<V> minima = MemoryMarshal.Cast<double, V>(scratch)[..groupVectors];
        for (int group = 0; group < groupVectors; group++)
        {
            V minimum = double.PositiveInfinity;
            for (int i = group; i < vectors.Length; i += groupVectors)
            {
                minimum = V.Min(minimum, vectors[i] * sign);
            }

            minima[group] = minimum;
        }

        return Select(scratch[..(groupVectors * V.Count)], rank);
    }

    /// <summary>Copies the signed values that are at most the bound, and returns their number.</summary>
    private static int CopyUpTo<V>(ReadOnlySpan<double> values, double sign, double bound, Span<double> destination)
        where V : unmanaged, ILanes<V>
    {
        ReadOnlySpan<V> vectors = MemoryMarshal.Cast<double, V>(values);
        int inWholeWords = values.Length / WordBits * WordBits;
        int kept = 0;
        for (int start = 0; start < inWholeWords; start += WordBits)
        {
            ReadOnlySpan<V> word = vectors.Slice(start / V.Count, WordBits / V.Count);
            ulong above = 0;
            for (int i = 0; i < word.Length; i++)
            {
                above |= V.SetLanes(V.Less(bound, word[i] * sign)) << (i * V.Count);
            }

            // Each turn takes the lowest set bit and then clears it.
            for (ulong wanted = ~above; wanted != 0; wanted &= wanted - 1)
            {
                destination[kept] = values[start + BitOperations.TrailingZeroCount(wanted)] * sign;
                kept++;
            }
        }

        foreach (double value in values[inWholeWords..])
        {
            double signed = value * sign;
            if (signed <= bound)
            {
                destination[kept] = signed;
                kept++;
            }
        }

        return kept;
    }

    /// <summary>The value a fraction of the way from that of this rank to the next. Reorders the values.</summary>
    private static double Interpolate(Span<double> values, int rank, double fraction)
    {
        double below = Select(values, rank);
        if (fraction == 0 || rank + 1 == values.Length)
        {
            return below;
        }

        double above = double.PositiveInfinity;
        foreach (double value in values[(rank + 1)..])
        {
            above = double.MinNative(above, value);
        }

        // Interpolating from an infinity would give NaN.
        if (above == below || double.IsInfinity(below))
        {
            return below;
        }

        return below + (fraction * (above - below));
    }

    /// <summary>Hoare's quickselect. Returns the value of this rank, and leaves all values of higher rank to the right of it.</summary>
    private static double Select(Span<double> values, int rank)
    {
        while (values.Length > 1)
        {
            double pivot = MedianOfThree(values[0], values[values.Length / 2], values[^1]);
            int split = Partition(values, pivot);
            if (split == 0)
            {
                // The pivot is the least value, so all its copies are set aside to make progress.
                split = double.IsPositiveInfinity(pivot) ? values.Length : Partition(values, Math.BitIncrement(pivot));
                if (rank < split)
                {
                    return pivot;
                }
            }

            if (rank < split)
            {
                values = values[..split];
            }
            else
            {
                values = values[split..];
                rank -= split;
            }
        }

        return values[0];
    }

    private static double MedianOfThree(double a, double b, double c) =>
        double.MaxNative(double.MinNative(a, b), double.MinNative(double.MaxNative(a, b), c));

    /// <summary>Lomuto's partition without branches. Moves the values below the pivot to the front, and returns their number.</summary>
    private static int Partition(Span<double> values, double pivot)
    {
        Vector128<double> bound = Vector128.Create(pivot);
        int split = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            values[i] = values[split];
            values[split] = value;

            // The compiler would turn a plain comparison into a branch. A vector's mask gives 0 or 1 as its top bit.
            double isLess = Vector128.LessThan(Vector128.CreateScalar(value), bound).ToScalar();
            split += (int)(BitConverter.DoubleToUInt64Bits(isLess) >> 63);
        }

        return split;
    }
}
