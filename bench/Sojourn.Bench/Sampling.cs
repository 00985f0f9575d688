namespace Sojourn.Bench;

internal static class Sampling
{
    /// <summary>An exponential time of mean 1, by inversion.</summary>
    public static double NextExponential(this Random random) => -Math.Log(1 - random.NextDouble());
}
