using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sojourn.Numerics;

/// <summary>
/// Elementary functions over lanes, from their Taylor series. The runtime's vector Exp drops to scalar code when any lane
/// is below −708, which is ordinary here, and neither it nor its Log is inlined.
/// </summary>
internal static class LaneMath
{
    public const double LowestExponent = -708;
    public const double HighestExponent = 709;

    private const double Ln2High = 0.693145751953125;
    private const double Ln2Low = 1.4286068203094173e-6;
    private const double TwoTo52 = 4503599627370496.0;

    /// <summary>The doubles of one value, for code that treats each lane apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Span<double> Lanes<V>(ref V value)
        where V : unmanaged, ILanes<V> => MemoryMarshal.CreateSpan(ref Unsafe.As<V, double>(ref value), V.Count);

    [MethodImpl(AggressiveInlining)]
    public static double Lane<V>(this V value, int lane)
        where V : unmanaged, ILanes<V> => Lanes(ref value)[lane];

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

    /// <summary>Zero where the value is below the floor, so that products never become subnormal.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V FlushBelow<V>(this V value, double floor)
        where V : unmanaged, ILanes<V> => value & V.Less(floor, value);

    [MethodImpl(AggressiveInlining)]
    public static V Log<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        // x = m·2^e with m in [√½, √2), and log m = 2·atanh((m − 1)/(m + 1)).
        const ulong RootHalf = 0x3FE6A09E667F3BCD;
        V shifted = V.AddBits(x, V.FromBits(0x3FF0000000000000 - RootHalf));
        V exponent = (V.ShiftBitsRight(shifted, 52) | TwoTo52) - (TwoTo52 + 1023);
        V m = V.AddBits(shifted & V.FromBits(0x000FFFFFFFFFFFFF), V.FromBits(RootHalf));
        V s = (m - 1.0) / (m + 1.0);
        V z = s * s;
        V w = z * z;
        V even = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(w, 2.0 / 19, 2.0 / 15), w, 2.0 / 11), w, 2.0 / 7), w, 2.0 / 3);
        V odd = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(w, 2.0 / 17, 2.0 / 13), w, 2.0 / 9), w, 2.0 / 5);
        V series = V.MultiplyAdd(V.MultiplyAdd(odd, z, even), z, 2.0);
        return V.MultiplyAdd(series, s, exponent * 0.6931471805599453);
    }

    /// <summary>log(1 + x), exact also for tiny x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Log1P<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        V sum = x + 1.0;
        return V.Log(sum) + ((x - (sum - 1.0)) / sum);
    }

    [MethodImpl(AggressiveInlining)]
    public static V Exp<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        V rest = Reduce(x, out V power);
        return V.MultiplyAdd(rest, power, power) & ~V.Less(x, LowestExponent);
    }

    /// <summary>exp(x) − 1, exact also for tiny x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V ExpM1<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        V rest = Reduce(x, out V power);
        return V.MultiplyAdd(rest, power, power - 1.0);
    }

    /// <summary>The sine of an angle within ±π/2.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Sin<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        V z = x * x;
        V w = z * z;
        V even = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(w, 1.0 / 355687428096000, 1.0 / 6227020800), w, 1.0 / 362880), w, 1.0 / 120);
        V odd = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(w, -1.0 / 1307674368000, -1.0 / 39916800), w, -1.0 / 5040), w, -1.0 / 6);
        return V.MultiplyAdd(V.MultiplyAdd(even, z, odd), z * x, x);
    }

    public static double Log1P(double x) => x <= -1 ? double.NegativeInfinity : Log1P<Scalar>(x).Value;

    public static double ExpM1(double x) => ExpM1<Scalar>(x).Value;

    /// <summary>log(exp(a) + exp(b)).</summary>
    public static double LogAdd(double a, double b)
    {
        double larger = Math.Max(a, b);
        return double.IsInfinity(larger) ? larger : larger + Log1P(Math.Exp(Math.Min(a, b) - larger));
    }

    /// <summary>Splits x as n·ln 2 + r, gives 2^n as the power and returns exp(r) − 1.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Reduce<V>(V x, out V power)
        where V : unmanaged, ILanes<V>
    {
        const double Rounder = (1.5 * TwoTo52) + 1023;
        x = V.Min(V.Max(x, LowestExponent), HighestExponent);
        V rounded = V.MultiplyAdd(x, 1.4426950408889634, Rounder);
        power = V.ShiftBitsLeft(rounded, 52);
        V n = rounded - Rounder;
        V r = V.MultiplyAdd(n, -Ln2Low, V.MultiplyAdd(n, -Ln2High, x));
        V z = r * r;
        V even = V.MultiplyAdd(V.MultiplyAdd(z, 1.0 / 479001600, 1.0 / 3628800), z, 1.0 / 40320);
        V odd = V.MultiplyAdd(V.MultiplyAdd(z, 1.0 / 6227020800, 1.0 / 39916800), z, 1.0 / 362880);
        even = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(even, z, 1.0 / 720), z, 1.0 / 24), z, 0.5);
        odd = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(odd, z, 1.0 / 5040), z, 1.0 / 120), z, 1.0 / 6);
        return V.MultiplyAdd(V.MultiplyAdd(odd, r, even), z, r);
    }
}
