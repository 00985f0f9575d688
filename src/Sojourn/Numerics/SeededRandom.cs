namespace Sojourn.Numerics;

/// <summary>A <see cref="SplitMix"/> stream for users' own samplers. The runtime's seeded generator is weaker, and may change.</summary>
internal sealed class SeededRandom(ulong key) : Random(0)
{
    private SplitMix stream = new(key);

    public override double NextDouble() => stream.NextUniform();

    public override int Next() => (int)(NextDouble() * int.MaxValue);

    public override int Next(int minValue, int maxValue) => minValue + (int)(long)(NextDouble() * ((long)maxValue - minValue));

    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    protected override double Sample() => stream.NextUniform();
}
