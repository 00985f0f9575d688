namespace Sojourn.Numerics;

/// <summary>Standard normal numbers that are hashes of their place.</summary>
internal static class Normals
{
    /// <summary>The index-th number of each lane's stream, by the Box–Muller transform.</summary>
    public static V Draw<V>(in V keys, ulong index)
        where V : unmanaged, ILanes<V>
    {
        // Half a turn is enough for the angle, because only its sine is used.
        V radius = V.Sqrt(V.Log(SplitMix.Uniform(keys, 2 * index)) * -2.0);
        return radius * LaneMath.Sin((SplitMix.Uniform(keys, (2 * index) + 1) - 0.5) * Math.PI);
    }
}
