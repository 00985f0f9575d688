namespace Sojourn.Distributions;

/// <summary>
/// A Weibull cumulative hazard whose shape may bend around a knot:
/// log H(t) = LogFactor + Shape·log(t/λ) + Bend·log((Knot + t)/(Knot + λ)).
/// </summary>
/// <param name="LogScale">log λ.</param>
/// <param name="Shape">The shape at early ages.</param>
/// <param name="Bend">What the shape gains in the tail.</param>
/// <param name="Knot">The age at which the shape has gained half of that.</param>
/// <param name="LogFactor">The logarithm of a hazard ratio that applies at all ages.</param>
internal readonly record struct WeibullHazard(double LogScale, double Shape, double Bend = 0, double Knot = 1, double LogFactor = 0)
{
    private const double MaxLogScale = 600;

    /// <summary>λ, capped so that it does not overflow.</summary>
    public static double FiniteScale(double logScale) => Math.Exp(Math.Min(logScale, MaxLogScale));

    /// <summary>log H(t).</summary>
    public double Log(double time)
    {
        double straight = LogFactor + (Shape * (Math.Log(time) - LogScale));
        double bent = Bend == 0 ? 0 : Bend * Math.Log((Knot + time) / (Knot + FiniteScale(LogScale)));
        return straight + bent;
    }

    /// <summary>The local shape: the derivative of log H with respect to log t.</summary>
    public double ShapeAt(double time) => Shape + (Bend * time / (Knot + time));
}
