namespace Sojourn.Numerics;

/// <summary>The width of the vectors that a kernel is compiled for.</summary>
internal enum LaneWidth
{
    /// <summary>The widest that this machine accelerates. The others are for tests and benchmarks.</summary>
    Widest,
    Scalar,
    Bits128,
    Bits256,
    Bits512,
}
