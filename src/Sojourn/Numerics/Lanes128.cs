using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sojourn.Numerics;

/// <summary>The lanes of a 128-bit register. It only forwards: .NET has no public interface over its vector types.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes128(Vector128<double> value) : ILanes<Lanes128>
{
    private readonly Vector128<double> vector = value;

    public static int Count => 2;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes128(double value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.vector + b.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.vector - b.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.vector * b.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a.vector / b.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator &(Lanes128 a, Lanes128 b) => new(a.vector & b.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator |(Lanes128 a, Lanes128 b) => new(a.vector | b.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator ^(Lanes128 a, Lanes128 b) => new(a.vector ^ b.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 a) => new(-a.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator ~(Lanes128 a) => new(~a.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplyAdd(Lanes128 a, Lanes128 b, Lanes128 c) =>
        new(Vector128.MultiplyAddEstimate(a.vector, b.vector, c.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Min(Lanes128 a, Lanes128 b) => new(Vector128.MinNative(a.vector, b.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Max(Lanes128 a, Lanes128 b) => new(Vector128.MaxNative(a.vector, b.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Sqrt(Lanes128 a) => new(Vector128.Sqrt(a.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Log(Lanes128 a) => LaneMath.Log(a);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Exp(Lanes128 a) => LaneMath.Exp(a);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Less(Lanes128 a, Lanes128 b) => new(Vector128.LessThan(a.vector, b.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Select(Lanes128 mask, Lanes128 ifSet, Lanes128 ifClear) =>
        new(Vector128.ConditionalSelect(mask.vector, ifSet.vector, ifClear.vector));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Lanes128 mask) => mask.vector.AsUInt64() != Vector128<ulong>.Zero;

    [MethodImpl(AggressiveInlining)]
    public static ulong SetLanes(Lanes128 mask) => mask.vector.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 FromBits(ulong bits) => new(Vector128.Create(bits).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 AddBits(Lanes128 a, Lanes128 b) => new((a.vector.AsUInt64() + b.vector.AsUInt64()).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplyBits(Lanes128 a, ulong b) => new((a.vector.AsUInt64() * Vector128.Create(b)).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 ShiftBitsLeft(Lanes128 a, int count) => new((a.vector.AsUInt64() << count).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 ShiftBitsRight(Lanes128 a, int count) => new((a.vector.AsUInt64() >>> count).AsDouble());
}
