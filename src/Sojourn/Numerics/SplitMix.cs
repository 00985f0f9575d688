using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sojourn.Numerics;

/// <summary>
/// The SplitMix64 generator. Its n-th number is a hash of key + n·γ, so any number of any stream can be computed directly:
/// a draw does not depend on the thread, the lane width, or which other urns were drawn.
/// </summary>
internal struct SplitMix(ulong key)
{
    /// <summary>The increment γ: 2⁶⁴ divided by the golden ratio.</summary>
    private const ulong Gamma = 0x9E3779B97F4A7C15;

    // The multipliers of SplitMix64's hash. They belong with its shifts of 30, 27 and 31 bits.
    private const ulong FirstMultiplier = 0xBF58476D1CE4E5B9;
    private const ulong SecondMultiplier = 0x94D049BB133111EB;

    /// <summary>2⁻⁵³. Uniform numbers are its odd multiples, so none is 0 or 1.</summary>
    private const double HalfSpacing = 1.0 / (1L << 53);

    private ulong position = key;

    /// <summary>The key of the index-th stream below a parent key.</summary>
    public static ulong Fork(ulong parent, long index) => Hash(Hash(parent + Gamma) + ((ulong)index * Gamma));

    /// <summary>Keys with which the lanes give consecutive numbers of one stream.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Consecutive<V>(ulong key)
        where V : unmanaged, ILanes<V>
    {
        ReadOnlySpan<ulong> laneNumbers = [0, 1, 2, 3, 4, 5, 6, 7];
        V offsets = V.MultiplyBits(MemoryMarshal.Cast<ulong, V>(laneNumbers)[0], Gamma);
        return V.AddBits(V.FromBits(key), offsets);
    }

    /// <summary>The index-th number of each lane's stream, strictly between 0 and 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Uniform<V>(V keys, ulong index)
        where V : unmanaged, ILanes<V>
    {
        V bits = V.AddBits(keys, V.FromBits(index * Gamma));
        bits = V.MultiplyBits(bits ^ V.ShiftBitsRight(bits, 30), FirstMultiplier);
        bits = V.MultiplyBits(bits ^ V.ShiftBitsRight(bits, 27), SecondMultiplier);
        bits ^= V.ShiftBitsRight(bits, 31);

        // The top 52 bits become the mantissa of a number in [1, 2).
        return (V.ShiftBitsRight(bits, 12) | 1.0) - (1 - HalfSpacing);
    }

    [MethodImpl(AggressiveInlining)]
    public ulong NextBits()
    {
        position += Gamma;
        return Hash(position);
    }

    /// <summary>The next number, strictly between 0 and 1. It is made of the top 53 bits, with the last of them set.</summary>
    [MethodImpl(AggressiveInlining)]
    public double NextUniform() => (long)((NextBits() >> 11) | 1) * HalfSpacing;

    [MethodImpl(AggressiveInlining)]
    private static ulong Hash(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * FirstMultiplier;
        bits = (bits ^ (bits >> 27)) * SecondMultiplier;
        return bits ^ (bits >> 31);
    }
}
