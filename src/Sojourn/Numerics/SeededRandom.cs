namespace Sojourn.Numerics;

/// <summary>
/// A <see cref="SplitMix"/> stream as a <see cref="Random"/>, which users' own samplers can take. The runtime's seeded generator is
/// weaker, and may change between its releases.
/// </summary>
internal sealed class SeededRandom(ulong key) : Random(0)
{
    private SplitMix stream = new(key);

    /// <summary>Moves to the start of another stream, which is far cheaper than a new object.</summary>
    public void Restart(ulong streamKey) => stream = new SplitMix(streamKey);

    public override double NextDouble() => stream.NextUniform();

    public override int Next() => (int)(NextDouble() * int.MaxValue);

    public override int Next(int minValue, int maxValue)
    {
        // The range may exceed int.MaxValue. The offset then wraps around as an int, and the sum wraps back.
        long range = (long)maxValue - minValue;
        long offset = (long)(NextDouble() * range);
        return minValue + (int)offset;
    }

    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    protected override double Sample() => stream.NextUniform();
}
