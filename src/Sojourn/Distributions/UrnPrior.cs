using Sojourn.Numerics;

namespace Sojourn.Distributions;

/// <summary>
/// What a state's urns hold before any data, as a function of the hyper-parameters θ. Where the centring law is learned, θ
/// starts with a log scale, a log shape and perhaps a bend per colour. Where the precision is learned, it ends with log κ.
/// </summary>
internal sealed class UrnPrior
{
    private const double LogScaleSpread = 2,
        LogShapeSpread = 0.75,
        LogKappaMean = 4,
        LogKappaSpread = 2;

    /// <summary>exp(−this) is zero: it stands for a hazard of 1, while logarithms stay finite.</summary>
    private const double Certain = 745;
    private const double BendSpread = 1;

    /// <param name="centre">The centring law, or null to learn one Weibull hazard per colour.</param>
    /// <param name="precision">c(t), or null to learn one number of balls κ for every urn.</param>
    /// <param name="split">Each colour's share of the black balls; for a learned centre, only where its prior is centred.</param>
    /// <param name="meanStay">The mean stay in steps, around which a learned scale is sought.</param>
    /// <param name="knot">The age around which a learned shape may change, or null where it may not.</param>
    public UrnPrior(HoldingLaw? centre, Precision? precision, double[] split, double meanStay, double? knot = null)
    {
        (Centre, Precision, Split, Knot) = (centre, precision, split, knot);
        List<double> means = [],
            spreads = [];
        for (int colour = 0; centre is null && colour < split.Length; colour++)
        {
            means.AddRange(((double[])[Math.Log(meanStay / split[colour]), 0, 0])[..PerColour]);
            spreads.AddRange(((double[])[LogScaleSpread, LogShapeSpread, BendSpread])[..PerColour]);
        }

        if (precision is null)
        {
            means.Add(LogKappaMean);
            spreads.Add(LogKappaSpread);
        }

        (Means, Spreads, Steps) = ([.. means], [.. spreads], new StepCache<StepSpan>(step => Span(step, 1)));
    }

    public HoldingLaw? Centre { get; }

    public Precision? Precision { get; }

    public double[] Split { get; }

    public double? Knot { get; }

    /// <summary>The steps, in rising order, whose urns owe nothing to θ: each starts with one ball, half of it white.</summary>
    public int[] Spikes { get; init; } = [];

    /// <summary>One where exits are independent of the length; else one per exit.</summary>
    public int Colours => Split.Length;

    /// <summary>The hyper-parameters of each learned hazard.</summary>
    public int PerColour => Knot is null ? 2 : 3;

    public int Dimension => Means.Length;

    /// <summary>The means of the independent normal priors on θ.</summary>
    public double[] Means { get; }

    /// <summary>Their standard deviations.</summary>
    public double[] Spreads { get; }

    /// <summary>Each single step.</summary>
    public StepCache<StepSpan> Steps { get; }

    /// <summary>The log prior density of the θ at the start of a point, whose slopes it also gives.</summary>
    public double LogDensity(double[] point, Span<double> slopes)
    {
        double log = 0;
        for (int d = 0; d < Dimension; d++)
        {
            double z = (point[d] - Means[d]) / Spreads[d];
            log -= (z * z / 2) + Math.Log(Spreads[d] * Math.Sqrt(Math.Tau));
            slopes[d] = -z / Spreads[d];
        }

        return log;
    }

    /// <summary>What does not depend on θ about some steps that end at the last.</summary>
    public StepSpan Span(int last, int count)
    {
        double before = Centre?.LogSurvival(last - count) ?? 0,
            knot = Knot ?? 1;
        double intensity =
            Centre is null ? 0
            : count == 1 || double.IsNegativeInfinity(before) ? -Centre.LogSurvive(last)
            : before - Centre.LogSurvival(last);
        return new StepSpan(
            last,
            count,
            Math.Log(last),
            count == last ? -1e30 : LaneMath.Log1P((double)-count / last),
            Math.Log(knot + last),
            LaneMath.Log1P(-count / (knot + last)),
            Math.Min(Certain, intensity),
            Precision is null
                ? 0
                : Math.Log(Precision[last - count + 1]) + (double.IsNegativeInfinity(before) ? -Certain : Math.Max(before, -1e6)),
            count == 1 && Spikes.AsSpan().BinarySearch(last) >= 0
        );
    }
}

/// <summary>A run of steps.</summary>
/// <param name="Last">The last of them.</param>
/// <param name="Count">How many they are.</param>
/// <param name="LogLast">log Last.</param>
/// <param name="LogRatio">log((Last − Count) / Last).</param>
/// <param name="LogBentLast">The same two with the knot added to each time.</param>
/// <param name="LogBentRatio">The second of those.</param>
/// <param name="FixedIntensity">−log of a fixed centring law's chance of outlasting them.</param>
/// <param name="LogFixedBalls">The logarithm of the fixed factors in the first urn's number of balls.</param>
/// <param name="IsSpike">Whether it is one of <see cref="UrnPrior.Spikes"/>.</param>
internal readonly record struct StepSpan(
    int Last,
    int Count,
    double LogLast,
    double LogRatio,
    double LogBentLast,
    double LogBentRatio,
    double FixedIntensity,
    double LogFixedBalls,
    bool IsSpike
);
