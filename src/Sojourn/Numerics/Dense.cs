using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sojourn.Numerics;

/// <summary>The two operations on vectors from which the linear algebra of a few hundred coefficients is built.</summary>
internal static class Dense
{
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector<double>> wideX = MemoryMarshal.Cast<double, Vector<double>>(x);
        ReadOnlySpan<Vector<double>> wideY = MemoryMarshal.Cast<double, Vector<double>>(y[..x.Length]);

        // Two sums, so that each multiply-add need not wait for the one before.
        Vector<double> even = default;
        Vector<double> odd = default;
        int block = 0;
        for (; block + 1 < wideX.Length; block += 2)
        {
            even = Vector.MultiplyAddEstimate(wideX[block], wideY[block], even);
            odd = Vector.MultiplyAddEstimate(wideX[block + 1], wideY[block + 1], odd);
        }

        double sum = Vector.Sum(even + odd);
        for (int i = block * Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>Adds factor·x to the start of the sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double factor, ReadOnlySpan<double> x, Span<double> sums)
    {
        ReadOnlySpan<Vector<double>> wideX = MemoryMarshal.Cast<double, Vector<double>>(x);
        Span<Vector<double>> wideSums = MemoryMarshal.Cast<double, Vector<double>>(sums[..x.Length]);
        var wideFactor = new Vector<double>(factor);
        for (int block = 0; block < wideX.Length; block++)
        {
            wideSums[block] = Vector.MultiplyAddEstimate(wideX[block], wideFactor, wideSums[block]);
        }

        for (int i = wideX.Length * Vector<double>.Count; i < x.Length; i++)
        {
            sums[i] += factor * x[i];
        }
    }
}
