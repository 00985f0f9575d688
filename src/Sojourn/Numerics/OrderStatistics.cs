using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sojourn.Numerics;

/// <summary>Quantiles by selection, interpolated between order statistics as R's default (type 7) does.</summary>
internal static class OrderStatistics
{
    /// <summary>
    /// The quantile that leaves the given probability below it (sign 1) or above it (sign −1), for values without NaN, which
    /// it leaves as they are. The scratch space must be as long as the values.
    /// </summary>
    public static double Tail<V>(ReadOnlySpan<double> values, double probability, double sign, Span<double> scratch)
        where V : unmanaged, ILanes<V>
    {
        double position = probability * (values.Length - 1);
        int rank = (int)position;
        ReadOnlySpan<V> wide = MemoryMarshal.Cast<double, V>(values);

        // Fold the values into groups by their minimum. The (rank + 2)-th least minimum has at least rank + 2 values at or
        // below it, and few more, so only those need selecting.
        int groups = ((2 * (rank + 2)) + V.Count - 1) / V.Count;
        double bound = double.PositiveInfinity;
        if (3 * groups <= wide.Length)
        {
            Span<V> minima = MemoryMarshal.Cast<double, V>(scratch)[..groups];
            for (int group = 0; group < groups; group++)
            {
                V least = double.PositiveInfinity;
                for (int i = group; i < wide.Length; i += groups)
                {
                    least = V.Min(least, wide[i] * sign);
                }

                minima[group] = least;
            }

            bound = Select(scratch[..(groups * V.Count)], rank + 1);
        }

        int kept = 0,
            done = 0;
        for (int perWord = 64 / V.Count; done + 64 <= values.Length; done += 64)
        {
            ulong above = 0;
            ReadOnlySpan<V> word = wide.Slice(done / V.Count, perWord);
            for (int i = 0; i < word.Length; i++)
            {
                above |= V.SetLanes(V.Less(bound, word[i] * sign)) << (i * V.Count);
            }

            for (ulong wanted = ~above; wanted != 0; wanted &= wanted - 1)
            {
                scratch[kept++] = values[done + BitOperations.TrailingZeroCount(wanted)] * sign;
            }
        }

        foreach (double value in values[done..])
        {
            scratch[kept] = value * sign;
            kept += value * sign <= bound ? 1 : 0;
        }

        return (sign * AtPosition(scratch[..kept], rank, position - rank)) + 0.0;
    }

    private static double AtPosition(Span<double> values, int rank, double fraction)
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

        return above == below || double.IsInfinity(below) ? below : below + (fraction * (above - below));
    }

    /// <summary>Quickselect without branches in its inner loop. Leaves nothing smaller to the right of the rank.</summary>
    private static double Select(Span<double> values, int rank)
    {
        while (values.Length > 1)
        {
            double a = values[0],
                b = values[values.Length / 2],
                c = values[^1];
            double pivot = double.MaxNative(double.MinNative(a, b), double.MinNative(double.MaxNative(a, b), c));
            int split = Partition(values, pivot);
            if (split == 0)
            {
                // The pivot is the least value: set all its copies aside.
                split = double.IsPositiveInfinity(pivot) ? values.Length : Partition(values, Math.BitIncrement(pivot));
                if (rank < split)
                {
                    return pivot;
                }
            }

            values = rank < split ? values[..split] : values[split..];
            rank -= rank < split ? 0 : split;
        }

        return values[0];
    }

    private static int Partition(Span<double> values, double pivot)
    {
        // The comparison is made in a vector register, for the compiler would turn a plain one into a branch.
        Vector128<double> bound = Vector128.Create(pivot);
        int less = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            values[i] = values[less];
            values[less] = value;
            less += (int)((ulong)BitConverter.DoubleToInt64Bits(Vector128.LessThan(Vector128.CreateScalar(value), bound).ToScalar()) >> 63);
        }

        return less;
    }
}
