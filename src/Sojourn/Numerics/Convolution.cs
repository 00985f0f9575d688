using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sojourn.Numerics;

/// <summary>Convolution by direct summation, which is the inner loop of the renewal solver.</summary>
internal static class Convolution
{
    /// <summary>How many outputs one call advances: enough independent sums to keep the multiply-add units busy.</summary>
    public const int Block = 8;

    /// <summary>
    /// Adds Σ past[^lag]·kernel[lag + i] over lag = 1 … past.Length to output[i], for each i of one block.
    /// The kernel must reach the index past.Length + Block − 1.
    /// </summary>
    public static void AddPast<V>(ReadOnlySpan<V> past, ReadOnlySpan<V> kernel, Span<V> output)
        where V : unmanaged, ILanes<V>
    {
        // The slice checks the kernel's length once, so the loop can read it without bounds checks.
        ref V atLag = ref MemoryMarshal.GetReference(kernel[..(past.Length + Block)]);

        // The sums are separate variables so that they stay in registers. Reading the last one first checks the bounds of all.
        V sum7 = output[7];
        V sum6 = output[6];
        V sum5 = output[5];
        V sum4 = output[4];
        V sum3 = output[3];
        V sum2 = output[2];
        V sum1 = output[1];
        V sum0 = output[0];
        for (int i = past.Length - 1; i >= 0; i--)
        {
            V input = past[i];
            atLag = ref Unsafe.Add(ref atLag, 1);
            sum0 = V.MultiplyAdd(input, atLag, sum0);
            sum1 = V.MultiplyAdd(input, Unsafe.Add(ref atLag, 1), sum1);
            sum2 = V.MultiplyAdd(input, Unsafe.Add(ref atLag, 2), sum2);
            sum3 = V.MultiplyAdd(input, Unsafe.Add(ref atLag, 3), sum3);
            sum4 = V.MultiplyAdd(input, Unsafe.Add(ref atLag, 4), sum4);
            sum5 = V.MultiplyAdd(input, Unsafe.Add(ref atLag, 5), sum5);
            sum6 = V.MultiplyAdd(input, Unsafe.Add(ref atLag, 6), sum6);
            sum7 = V.MultiplyAdd(input, Unsafe.Add(ref atLag, 7), sum7);
        }

        output[0] = sum0;
        output[1] = sum1;
        output[2] = sum2;
        output[3] = sum3;
        output[4] = sum4;
        output[5] = sum5;
        output[6] = sum6;
        output[7] = sum7;
    }
}
