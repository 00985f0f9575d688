using System.Runtime.Intrinsics;

namespace Sojourn.Numerics;

internal enum LaneWidth
{
    Widest,
    Scalar,
    Bits128,
    Bits256,
    Bits512,
}

/// <summary>Work that can be done at any lane width.</summary>
internal interface ILaneJob<out TResult>
{
    TResult Run<V>()
        where V : unmanaged, ILanes<V>;
}

internal static class LaneDispatch
{
    public static TResult Run<TResult>(this LaneWidth width, ILaneJob<TResult> job) =>
        width switch
        {
            LaneWidth.Bits512 => job.Run<Lanes512>(),
            LaneWidth.Bits256 => job.Run<Lanes256>(),
            LaneWidth.Bits128 => job.Run<Lanes128>(),
            LaneWidth.Scalar => job.Run<Scalar>(),
            _ => Widest().Run(job),
        };

    private static LaneWidth Widest() =>
        Vector512.IsHardwareAccelerated ? LaneWidth.Bits512
        : Vector256.IsHardwareAccelerated ? LaneWidth.Bits256
        : Vector128.IsHardwareAccelerated ? LaneWidth.Bits128
        : LaneWidth.Scalar;
}
