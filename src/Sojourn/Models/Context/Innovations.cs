using Sojourn.Numerics;

namespace Sojourn.Models.Context;

/// <summary>
/// How a transition's drift or shocks go on after the data. A new innovation is τ·Σₖ loadingₖ·ξₖ, where the normal numbers ξ are the
/// same for all transitions. The loadings are the past innovations, so transitions that moved together go on doing so.
/// </summary>
/// <param name="Scale">τ.</param>
/// <param name="LogScaleError">The posterior standard deviation of log τ.</param>
/// <param name="Loadings">Numbers whose squares add up to 1.</param>
internal sealed record Innovations(double Scale, double LogScaleError, double[] Loadings)
{
    /// <summary>How long a shock lasts. The innovations of drift are independent.</summary>
    public Persistence Persistence { get; init; } = Persistence.None;

    public static Innovations Like(double[] past, double scale, double logScaleError)
    {
        double length = Math.Sqrt(Dense.Dot(past, past));
        return new Innovations(scale, logScaleError, length > 0 ? Array.ConvertAll(past, innovation => innovation / length) : [1]);
    }
}
