namespace Sojourn.Numerics;

/// <summary>Consecutive posterior draws, one in each vector lane.</summary>
/// <param name="Seed">The user's seed.</param>
/// <param name="First">The number of the draw in the first lane.</param>
internal readonly record struct DrawBatch(long Seed, int First)
{
    /// <summary>The random stream that picks a draw's sample. It is no state's, so all states of a draw get the same sample.</summary>
    private const int SampleStream = -1 << 30;

    /// <summary>Where a posterior is held as so many samples of equal weight, the one that the draw in a lane comes from.</summary>
    public int PickSample(int lane, int samples) => (int)(Key(lane, SampleStream) % (ulong)samples);

    /// <summary>The key of one of a draw's random streams. A state's stream has the state's number; others are negative.</summary>
    public ulong Key(int lane, int stream)
    {
        ulong drawKey = SplitMix.Fork((ulong)Seed, First + lane);
        return SplitMix.Fork(drawKey, stream);
    }

    /// <summary>Each draw's key for one stream, as the bits of its lane.</summary>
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
