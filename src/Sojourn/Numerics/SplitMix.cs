using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sojourn.Numerics;

/// <summary>
/// The SplitMix64 generator. Its n-th number is a hash of key + n·γ, so any number of any stream can be had directly:
/// a draw does not depend on the thread, the lane width, or which other urns were drawn.
/// </summary>
internal struct SplitMix(ulong key)
{
    private const ulong Gamma = 0x9E3779B97F4A7C15;
    private const ulong FirstFactor = 0xBF58476D1CE4E5B9;
    private const ulong SecondFactor = 0x94D049BB133111EB;
    private const double HalfSpacing = 1.0 / (1L << 53);

    private ulong position = key;

    /// <summary>The key of the index-th stream below a parent key.</summary>
    public static ulong Fork(ulong parent, long index) => Hash(Hash(parent + Gamma) + ((ulong)index * Gamma));

    /// <summary>Keys with which the lanes give consecutive numbers of one stream.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Consecutive<V>(ulong key)
        where V : unmanaged, ILanes<V> =>
        V.AddBits(V.FromBits(key), V.MultiplyBits(MemoryMarshal.Cast<ulong, V>((ReadOnlySpan<ulong>)[0, 1, 2, 3, 4, 5, 6, 7])[0], Gamma));

    /// <summary>The index-th number of each lane's stream, strictly between 0 and 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Uniform<V>(V keys, ulong index)
        where V : unmanaged, ILanes<V>
    {
        V z = V.AddBits(keys, V.FromBits(index * Gamma));
        z = V.MultiplyBits(z ^ V.ShiftBitsRight(z, 30), FirstFactor);
        z = V.MultiplyBits(z ^ V.ShiftBitsRight(z, 27), SecondFactor);
        z ^= V.ShiftBitsRight(z, 31);
        return (V.ShiftBitsRight(z, 12) | 1.0) - (1 - HalfSpacing);
    }

    [MethodImpl(AggressiveInlining)]
    public ulong NextBits() => Hash(position += Gamma);

    /// <summary>The next number, strictly between 0 and 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public double NextUniform() => (long)((NextBits() >> 11) | 1) * HalfSpacing;

    [MethodImpl(AggressiveInlining)]
    private static ulong Hash(ulong z)
    {
        z = (z ^ (z >> 30)) * FirstFactor;
        z = (z ^ (z >> 27)) * SecondFactor;
        return z ^ (z >> 31);
    }
}
