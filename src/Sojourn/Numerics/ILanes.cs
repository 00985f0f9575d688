namespace Sojourn.Numerics;

/// <summary>
/// A few doubles worked on at once, each lane belonging to another posterior draw. Kernels are written once against this
/// interface and compiled for each width. A mask is a value whose lanes have all bits set or none.
/// </summary>
internal interface ILanes<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The number of lanes.</summary>
    static abstract int Count { get; }

    /// <summary>The same value in every lane.</summary>
    static abstract implicit operator V(double value);

    static abstract V operator +(V a, V b);

    static abstract V operator -(V a, V b);

    static abstract V operator -(V a);

    static abstract V operator *(V a, V b);

    static abstract V operator /(V a, V b);

    /// <summary>Bitwise and. With a mask, it keeps the lanes that are set and makes the others zero.</summary>
    static abstract V operator &(V a, V b);

    static abstract V operator |(V a, V b);

    static abstract V operator ^(V a, V b);

    static abstract V operator ~(V a);

    /// <summary>a·b + c, fused where the hardware can.</summary>
    static abstract V MultiplyAdd(V a, V b, V c);

    /// <summary>The smaller value; neither may be NaN.</summary>
    static abstract V Min(V a, V b);

    /// <summary>The larger value; neither may be NaN.</summary>
    static abstract V Max(V a, V b);

    static abstract V Sqrt(V a);

    /// <summary>The logarithm of a positive finite value. Zero gives about −709.</summary>
    static abstract V Log(V a);

    /// <summary>The exponential, which is zero for arguments below −708 and exp(709) for those above 709.</summary>
    static abstract V Exp(V a);

    /// <summary>The mask of the lanes in which a is less than b.</summary>
    static abstract V Less(V a, V b);

    static abstract V Select(V mask, V ifSet, V ifClear);

    /// <summary>Whether any lane has a bit set.</summary>
    static abstract bool Any(V mask);

    /// <summary>One bit for each lane of a mask, with the first lane in the lowest bit.</summary>
    static abstract ulong SetLanes(V mask);

    // The members below treat each lane as an unsigned 64-bit integer, whose arithmetic wraps around.
    static abstract V FromBits(ulong bits);

    static abstract V AddBits(V a, V b);

    static abstract V MultiplyBits(V a, ulong b);

    static abstract V ShiftBitsLeft(V a, int count);

    static abstract V ShiftBitsRight(V a, int count);
}
