using System.Runtime.Intrinsics;

namespace Sojourn.Numerics;

/// <summary>Work that can be done at any lane width. It is an interface because a delegate cannot stay generic.</summary>
internal interface ILaneJob<out TResult>
{
    TResult Run<V>()
        where V : unmanaged, ILanes<V>;
}

/// <summary>Turns a lane width, which is chosen at run time, into the type argument of a job.</summary>
internal static class LaneDispatch
{
    public static TResult Run<TResult>(this LaneWidth width, ILaneJob<TResult> job) =>
        width switch
        {
            LaneWidth.Bits512 => job.Run<Lanes512>(),
            LaneWidth.Bits256 => job.Run<Lanes256>(),
            LaneWidth.Bits128 => job.Run<Lanes128>(),
            LaneWidth.Scalar => job.Run<Scalar>(),
            _ => WidestAccelerated().Run(job),
        };

    private static LaneWidth WidestAccelerated()
    {
        if (Vector512.IsHardwareAccelerated)
        {
            return LaneWidth.Bits512;
        }

        if (Vector256.IsHardwareAccelerated)
        {
            return LaneWidth.Bits256;
        }

        return Vector128.IsHardwareAccelerated ? LaneWidth.Bits128 : LaneWidth.Scalar;
    }
}
