namespace Sojourn.Numerics;

/// <summary>The draws in the lanes: number First and those after it.</summary>
internal readonly record struct DrawBatch(long Seed, int First)
{
    /// <summary>The key of one of a draw's random streams. A state's stream has the state's number; others are negative.</summary>
    public ulong Key(int lane, int stream) => SplitMix.Fork(SplitMix.Fork((ulong)Seed, First + lane), stream);

    public V Keys<V>(int stream)
        where V : unmanaged, ILanes<V>
    {
        V keys = default;
        for (int lane = 0; lane < V.Count; lane++)
        {
            LaneMath.Lanes(ref keys)[lane] = BitConverter.UInt64BitsToDouble(Key(lane, stream));
        }

        return keys;
    }
}
