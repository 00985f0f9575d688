using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sojourn.Numerics;

/// <summary>
/// Elementary functions over lanes, from their Taylor series. The runtime's vector Exp drops to scalar code when any lane
/// is below −708, which is ordinary here, and neither it nor its Log is inlined.
/// </summary>
/// <remarks>
/// Each series is split into its even and odd terms. The two halves are summed by Horner's rule, and do not wait for each other.
/// </remarks>
internal static class LaneMath
{
    /// <summary>The lowest whole number whose exponential is not subnormal.</summary>
    public const double MinExponent = -708;

    /// <summary>The highest whole number whose exponential is finite.</summary>
    public const double MaxExponent = 709;

    private const double Ln2 = 0.6931471805599453;
    private const double InverseLn2 = 1.4426950408889634;

    // Cody and Waite's split of ln 2. The high part has so few bits that its product with an exponent is exact.
    private const double Ln2High = 0.693145751953125;
    private const double Ln2Low = 1.4286068203094173e-6;

    // The layout of an IEEE 754 double.
    private const int MantissaBits = 52;
    private const ulong MantissaMask = 0x000FFFFFFFFFFFFF;
    private const int ExponentBias = 1023;
    private const ulong BitsOfOne = 0x3FF0000000000000;
    private const ulong BitsOfRootHalf = 0x3FE6A09E667F3BCD;

    /// <summary>From here to 2⁵³ the doubles are the whole numbers, so their mantissa bits can be read as an integer.</summary>
    private const double TwoTo52 = 4503599627370496.0;

    /// <summary>The doubles of one vector, for code that treats each lane separately.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Span<double> Lanes<V>(ref V value)
        where V : unmanaged, ILanes<V> => MemoryMarshal.CreateSpan(ref Unsafe.As<V, double>(ref value), V.Count);

    [MethodImpl(AggressiveInlining)]
    public static double Lane<V>(this V value, int lane)
        where V : unmanaged, ILanes<V> => Lanes(ref value)[lane];

    /// <summary>The sum over the lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Sum<V>(this V value)
        where V : unmanaged, ILanes<V> =>
        V.Count switch
        {
            8 => Vector512.Sum(Unsafe.BitCast<V, Vector512<double>>(value)),
            4 => Vector256.Sum(Unsafe.BitCast<V, Vector256<double>>(value)),
            2 => Vector128.Sum(Unsafe.BitCast<V, Vector128<double>>(value)),
            _ => Unsafe.BitCast<V, double>(value),
        };

    /// <summary>Zero where the value is not above the floor, so that products never become subnormal.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V FlushBelow<V>(this V value, double floor)
        where V : unmanaged, ILanes<V> => value & V.Less(floor, value);

    [MethodImpl(AggressiveInlining)]
    public static V Log<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        // Write x = mantissa·2^exponent with the mantissa in [√½, √2). The shift makes the exponent bits carry at √2 in place of 2.
        V shifted = V.AddBits(x, V.FromBits(BitsOfOne - BitsOfRootHalf));
        V exponent = (V.ShiftBitsRight(shifted, MantissaBits) | TwoTo52) - (TwoTo52 + ExponentBias);
        V mantissa = V.AddBits(shifted & V.FromBits(MantissaMask), V.FromBits(BitsOfRootHalf));

        // log mantissa = 2·atanh s = s·(2 + 2s²/3 + 2s⁴/5 + … + 2s¹⁸/19).
        V s = (mantissa - 1.0) / (mantissa + 1.0);
        V s2 = s * s;
        V s4 = s2 * s2;
        V even = V.MultiplyAdd(s4, 2.0 / 19, 2.0 / 15);
        even = V.MultiplyAdd(even, s4, 2.0 / 11);
        even = V.MultiplyAdd(even, s4, 2.0 / 7);
        even = V.MultiplyAdd(even, s4, 2.0 / 3);
        V odd = V.MultiplyAdd(s4, 2.0 / 17, 2.0 / 13);
        odd = V.MultiplyAdd(odd, s4, 2.0 / 9);
        odd = V.MultiplyAdd(odd, s4, 2.0 / 5);
        V series = V.MultiplyAdd(V.MultiplyAdd(odd, s2, even), s2, 2.0);
        return V.MultiplyAdd(series, s, exponent * Ln2);
    }

    /// <summary>log(1 + x), accurate also for tiny x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Log1P<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        // The second term restores, to first order, the part of x that was lost in rounding the sum.
        V sum = x + 1.0;
        return V.Log(sum) + ((x - (sum - 1.0)) / sum);
    }

    [MethodImpl(AggressiveInlining)]
    public static V Exp<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        V remainderExpM1 = SplitExp(x, out V powerOfTwo);
        return V.MultiplyAdd(remainderExpM1, powerOfTwo, powerOfTwo) & ~V.Less(x, MinExponent);
    }

    /// <summary>exp(x) − 1, accurate also for tiny x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V ExpM1<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        V remainderExpM1 = SplitExp(x, out V powerOfTwo);
        return V.MultiplyAdd(remainderExpM1, powerOfTwo, powerOfTwo - 1.0);
    }

    /// <summary>The sine of an angle within ±π/2.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Sin<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        // sin x = x + x³·(−1/3! + x²/5! − … + x¹⁴/17!).
        V x2 = x * x;
        V x4 = x2 * x2;
        V positive = V.MultiplyAdd(x4, 1.0 / 355687428096000, 1.0 / 6227020800);
        positive = V.MultiplyAdd(positive, x4, 1.0 / 362880);
        positive = V.MultiplyAdd(positive, x4, 1.0 / 120);
        V negative = V.MultiplyAdd(x4, -1.0 / 1307674368000, -1.0 / 39916800);
        negative = V.MultiplyAdd(negative, x4, -1.0 / 5040);
        negative = V.MultiplyAdd(negative, x4, -1.0 / 6);
        return V.MultiplyAdd(V.MultiplyAdd(positive, x2, negative), x2 * x, x);
    }

    public static double Log1P(double x) => x <= -1 ? double.NegativeInfinity : Log1P<Scalar>(x).Value;

    public static double ExpM1(double x) => ExpM1<Scalar>(x).Value;

    /// <summary>log(exp(a) + exp(b)), without overflow or underflow.</summary>
    public static double LogAdd(double a, double b)
    {
        double larger = Math.Max(a, b);
        return double.IsInfinity(larger) ? larger : larger + Log1P(Math.Exp(Math.Min(a, b) - larger));
    }

    /// <summary>Writes x as n·ln 2 + r for the nearest whole n. Returns exp(r) − 1, and gives 2ⁿ as the power of two.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V SplitExp<V>(V x, out V powerOfTwo)
        where V : unmanaged, ILanes<V>
    {
        // Adding this rounds to a whole number n and leaves n + bias in the lowest bits, from where a shift makes it an exponent.
        const double Rounder = (1.5 * TwoTo52) + ExponentBias;
        x = V.Min(V.Max(x, MinExponent), MaxExponent);
        V rounded = V.MultiplyAdd(x, InverseLn2, Rounder);
        powerOfTwo = V.ShiftBitsLeft(rounded, MantissaBits);
        V n = rounded - Rounder;
        V r = V.MultiplyAdd(n, -Ln2Low, V.MultiplyAdd(n, -Ln2High, x));

        // exp(r) − 1 = r + r²·(1/2! + r/3! + … + r¹¹/13!).
        V r2 = r * r;
        V even = V.MultiplyAdd(r2, 1.0 / 479001600, 1.0 / 3628800);
        even = V.MultiplyAdd(even, r2, 1.0 / 40320);
        even = V.MultiplyAdd(even, r2, 1.0 / 720);
        even = V.MultiplyAdd(even, r2, 1.0 / 24);
        even = V.MultiplyAdd(even, r2, 1.0 / 2);
        V odd = V.MultiplyAdd(r2, 1.0 / 6227020800, 1.0 / 39916800);
        odd = V.MultiplyAdd(odd, r2, 1.0 / 362880);
        odd = V.MultiplyAdd(odd, r2, 1.0 / 5040);
        odd = V.MultiplyAdd(odd, r2, 1.0 / 120);
        odd = V.MultiplyAdd(odd, r2, 1.0 / 6);
        return V.MultiplyAdd(V.MultiplyAdd(odd, r, even), r2, r);
    }
}
