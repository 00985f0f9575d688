using Sojourn.Numerics;

namespace Sojourn;

/// <summary>
/// What a state's urns hold before any data, as a function of the hyper-parameters θ. Where the centring law is learned, θ
/// starts with a log scale and a log shape per colour. Where the precision is learned, it ends with log κ.
/// </summary>
internal sealed class UrnPrior
{
    /// <summary>exp(−this) is zero: it stands for a hazard of 1, while logarithms stay finite.</summary>
    public const double Certain = 745;

    private const double LogScaleSpread = 2, LogShapeSpread = 0.75, LogKappaMean = 4, LogKappaSpread = 2;

    /// <param name="centre">The centring law, or null to learn one Weibull hazard per colour.</param>
    /// <param name="precision">c(t), or null to learn one number of balls κ for every urn.</param>
    /// <param name="split">Each colour's share of the black balls; for a learned centre, only where its prior is centred.</param>
    /// <param name="meanStay">The mean stay in steps, around which a learned scale is sought.</param>
    public UrnPrior(HoldingLaw? centre, Precision? precision, double[] split, double meanStay)
    {
        (Centre, Precision, Split) = (centre, precision, split);
        List<double> means = [], spreads = [];
        for (int colour = 0; centre is null && colour < split.Length; colour++)
        {
            means.AddRange(Math.Log(meanStay / split[colour]), 0);
            spreads.AddRange(LogScaleSpread, LogShapeSpread);
        }

        if (precision is null)
        {
            means.Add(LogKappaMean);
            spreads.Add(LogKappaSpread);
        }

        (Means, Spreads) = ([.. means], [.. spreads]);
        Fixed = new StepCache<FixedUrn>(step => new FixedUrn(
            centre is null ? 0 : Math.Min(Certain, -centre.LogGoOn(step)),
            (precision is null ? 0 : Math.Log(precision[step])) + (centre is null || precision is null ? 0 : Finite(centre.LogSurvival(step - 1)))));
    }

    public HoldingLaw? Centre { get; }

    public Precision? Precision { get; }

    public double[] Split { get; }

    /// <summary>One where exits are independent of the length; else one per exit.</summary>
    public int Colours => Split.Length;

    public int Dimension => Means.Length;

    /// <summary>The means of the independent normal priors on θ.</summary>
    public double[] Means { get; }

    /// <summary>Their standard deviations.</summary>
    public double[] Spreads { get; }

    /// <summary>The parts of each urn that do not depend on θ.</summary>
    public StepCache<FixedUrn> Fixed { get; }

    private static double Finite(double logSurvival) => double.IsNegativeInfinity(logSurvival) ? -Certain : Math.Max(logSurvival, -1e6);
}

/// <param name="Intensity">−log(1 − hazard) of a fixed centring law.</param>
/// <param name="LogBalls">The logarithm of the fixed factors in the urn's number of balls.</param>
internal readonly record struct FixedUrn(double Intensity, double LogBalls);
