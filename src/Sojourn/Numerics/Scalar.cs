using System.Runtime.CompilerServices;

namespace Sojourn.Numerics;

/// <summary>One lane in plain arithmetic, with the runtime's own Exp and Log. Tests compare the vector widths with it.</summary>
internal readonly struct Scalar(double value) : ILanes<Scalar>
{
    /// <summary>2⁻¹⁰²³, which is what the vector logarithm makes of zero.</summary>
    private const double MinLogArgument = 1.1125369292536007e-308;

    public static int Count => 1;

    public double Value { get; } = value;

    private ulong Bits => BitConverter.DoubleToUInt64Bits(Value);

    public static implicit operator Scalar(double value) => new(value);

    public static Scalar operator +(Scalar a, Scalar b) => new(a.Value + b.Value);

    public static Scalar operator -(Scalar a, Scalar b) => new(a.Value - b.Value);

    public static Scalar operator -(Scalar a) => new(-a.Value);

    public static Scalar operator *(Scalar a, Scalar b) => new(a.Value * b.Value);

    public static Scalar operator /(Scalar a, Scalar b) => new(a.Value / b.Value);

    public static Scalar operator &(Scalar a, Scalar b) => FromBits(a.Bits & b.Bits);

    public static Scalar operator |(Scalar a, Scalar b) => FromBits(a.Bits | b.Bits);

    public static Scalar operator ^(Scalar a, Scalar b) => FromBits(a.Bits ^ b.Bits);

    public static Scalar operator ~(Scalar a) => FromBits(~a.Bits);

    public static Scalar MultiplyAdd(Scalar a, Scalar b, Scalar c) => new(double.MultiplyAddEstimate(a.Value, b.Value, c.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar Min(Scalar a, Scalar b) => a.Value < b.Value ? a : b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar Max(Scalar a, Scalar b) => a.Value > b.Value ? a : b;

    public static Scalar Sqrt(Scalar a) => new(Math.Sqrt(a.Value));

    public static Scalar Log(Scalar a) => new(Math.Log(Math.Max(a.Value, MinLogArgument)));

    public static Scalar Exp(Scalar a) =>
        new(a.Value < LaneMath.MinExponent ? 0 : Math.Exp(Math.Min(a.Value, LaneMath.MaxExponent)));

    public static Scalar Less(Scalar a, Scalar b) => FromBits(a.Value < b.Value ? ulong.MaxValue : 0);

    public static Scalar Select(Scalar mask, Scalar ifSet, Scalar ifClear) => mask.Bits != 0 ? ifSet : ifClear;

    public static bool Any(Scalar mask) => mask.Bits != 0;

    public static ulong SetLanes(Scalar mask) => mask.Bits >>> 63;

    public static Scalar FromBits(ulong bits) => new(BitConverter.UInt64BitsToDouble(bits));

    public static Scalar AddBits(Scalar a, Scalar b) => FromBits(a.Bits + b.Bits);

    public static Scalar MultiplyBits(Scalar a, ulong b) => FromBits(a.Bits * b);

    public static Scalar ShiftBitsLeft(Scalar a, int count) => FromBits(a.Bits << count);

    public static Scalar ShiftBitsRight(Scalar a, int count) => FromBits(a.Bits >>> count);
}
