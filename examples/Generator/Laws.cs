namespace Generator;

internal static class Laws
{
    public static double Normal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    public static double Weibull(this Random random, double scale, double shape) =>
        scale * Math.Pow(-Math.Log(1 - random.NextDouble()), 1 / shape);

    public static double LogNormal(this Random random, double median, double spread) => median * Math.Exp(spread * random.Normal());
}
