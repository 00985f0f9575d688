using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sojourn.Numerics;

/// <summary>The lanes of a 256-bit register. It only forwards: .NET has no public interface over its vector types.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes256(Vector256<double> value) : ILanes<Lanes256>
{
    private readonly Vector256<double> vector = value;

    public static int Count => 4;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes256(double value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.vector + b.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.vector - b.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.vector * b.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a.vector / b.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator &(Lanes256 a, Lanes256 b) => new(a.vector & b.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator |(Lanes256 a, Lanes256 b) => new(a.vector | b.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator ^(Lanes256 a, Lanes256 b) => new(a.vector ^ b.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 a) => new(-a.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator ~(Lanes256 a) => new(~a.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplyAdd(Lanes256 a, Lanes256 b, Lanes256 c) =>
        new(Vector256.MultiplyAddEstimate(a.vector, b.vector, c.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Min(Lanes256 a, Lanes256 b) => new(Vector256.MinNative(a.vector, b.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Max(Lanes256 a, Lanes256 b) => new(Vector256.MaxNative(a.vector, b.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Sqrt(Lanes256 a) => new(Vector256.Sqrt(a.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Log(Lanes256 a) => LaneMath.Log(a);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Exp(Lanes256 a) => LaneMath.Exp(a);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Less(Lanes256 a, Lanes256 b) => new(Vector256.LessThan(a.vector, b.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Select(Lanes256 mask, Lanes256 ifSet, Lanes256 ifClear) =>
        new(Vector256.ConditionalSelect(mask.vector, ifSet.vector, ifClear.vector));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Lanes256 mask) => mask.vector.AsUInt64() != Vector256<ulong>.Zero;

    [MethodImpl(AggressiveInlining)]
    public static ulong SetLanes(Lanes256 mask) => mask.vector.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 FromBits(ulong bits) => new(Vector256.Create(bits).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 AddBits(Lanes256 a, Lanes256 b) => new((a.vector.AsUInt64() + b.vector.AsUInt64()).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplyBits(Lanes256 a, ulong b) => new((a.vector.AsUInt64() * Vector256.Create(b)).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 ShiftBitsLeft(Lanes256 a, int count) => new((a.vector.AsUInt64() << count).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 ShiftBitsRight(Lanes256 a, int count) => new((a.vector.AsUInt64() >>> count).AsDouble());
}
