using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sojourn.Numerics;

/// <summary>The solver's inner loop.</summary>
internal static class Convolution
{
    /// <summary>How many outputs one call advances: enough independent sums to keep the multiply-add units busy.</summary>
    public const int Block = 8;

    /// <summary>
    /// Adds Σ past[^lag]·kernel[lag + i] over lag = 1 … past.Length to output[i], for each i of one block.
    /// The kernel must reach past.Length + Block − 1.
    /// </summary>
    public static void AddPast<V>(ReadOnlySpan<V> past, ReadOnlySpan<V> kernel, Span<V> output)
        where V : unmanaged, ILanes<V>
    {
        ref V k = ref MemoryMarshal.GetReference(kernel[..(past.Length + Block)]);
        V s7 = output[7],
            s6 = output[6],
            s5 = output[5],
            s4 = output[4],
            s3 = output[3],
            s2 = output[2],
            s1 = output[1],
            s0 = output[0];
        for (int i = past.Length - 1; i >= 0; i--)
        {
            V x = past[i];
            k = ref Unsafe.Add(ref k, 1);
            s0 = V.MultiplyAdd(x, k, s0);
            s1 = V.MultiplyAdd(x, Unsafe.Add(ref k, 1), s1);
            s2 = V.MultiplyAdd(x, Unsafe.Add(ref k, 2), s2);
            s3 = V.MultiplyAdd(x, Unsafe.Add(ref k, 3), s3);
            s4 = V.MultiplyAdd(x, Unsafe.Add(ref k, 4), s4);
            s5 = V.MultiplyAdd(x, Unsafe.Add(ref k, 5), s5);
            s6 = V.MultiplyAdd(x, Unsafe.Add(ref k, 6), s6);
            s7 = V.MultiplyAdd(x, Unsafe.Add(ref k, 7), s7);
        }

        output[0] = s0;
        output[1] = s1;
        output[2] = s2;
        output[3] = s3;
        output[4] = s4;
        output[5] = s5;
        output[6] = s6;
        output[7] = s7;
    }
}
