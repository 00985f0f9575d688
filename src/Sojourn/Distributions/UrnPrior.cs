using Sojourn.Numerics;

namespace Sojourn.Distributions;

/// <summary>
/// What a state's urns hold before any data, as a function of the hyper-parameters θ. See docs/methods.md, "The learned prior".
/// </summary>
/// <remarks>
/// Where the centring distribution is learned, θ starts with the parameters of each colour's Weibull hazard: log λ, log k and, if
/// there is a knot, log(k′/k). Where the precision is learned, θ ends with log κ.
/// </remarks>
internal sealed class UrnPrior
{
    // The places of the hyper-parameters among those of one colour.
    public const int LogScaleIndex = 0;
    public const int LogShapeIndex = 1;
    public const int BendIndex = 2;

    /// <summary>The floor of the logarithm of a number of balls, which keeps a log likelihood finite.</summary>
    public const double MinLogBalls = -1e6;

    // The normal priors on θ. A spread is a standard deviation.
    private const double LogScaleSpread = 2;
    private const double LogShapeSpread = 0.75;
    private const double BendSpread = 1;
    private const double LogKappaMean = 4;
    private const double LogKappaSpread = 2;

    /// <summary>exp(−this) is at the very end of the doubles. It stands for a hazard of 1, while logarithms stay finite.</summary>
    private const double CertainIntensity = 745;

    /// <summary>Stands for the logarithm of zero. It is finite, so that multiplying it by zero does not give NaN.</summary>
    private const double LogOfZero = -1e30;

    /// <param name="centre">The centring distribution, or null to learn one Weibull hazard per colour.</param>
    /// <param name="precision">c(t), or null to learn one number of balls κ for every urn.</param>
    /// <param name="split">Each colour's share of the black balls. For a learned centre, it only sets the prior mean of the scales.</param>
    /// <param name="meanStay">The mean stay in steps, around which a learned scale is sought.</param>
    /// <param name="knot">The age around which a learned shape may change, or null where it may not.</param>
    public UrnPrior(HoldingLaw? centre, Precision? precision, double[] split, double meanStay, double? knot = null)
    {
        Centre = centre;
        Precision = precision;
        Split = split;
        Knot = knot;
        Steps = new StepCache<StepSpan>(step => Span(step, 1));

        List<double> means = [];
        List<double> spreads = [];
        void AddNormalPrior(double mean, double spread)
        {
            means.Add(mean);
            spreads.Add(spread);
        }

        if (centre is null)
        {
            foreach (double share in split)
            {
                AddNormalPrior(Math.Log(meanStay / share), LogScaleSpread);
                AddNormalPrior(0, LogShapeSpread);
                if (knot is not null)
                {
                    AddNormalPrior(0, BendSpread);
                }
            }
        }

        if (precision is null)
        {
            AddNormalPrior(LogKappaMean, LogKappaSpread);
        }

        Means = [.. means];
        Spreads = [.. spreads];
    }

    public HoldingLaw? Centre { get; }

    public Precision? Precision { get; }

    public double[] Split { get; }

    public double? Knot { get; }

    /// <summary>The steps, in rising order, whose urns do not depend on θ: each starts with one ball, half of it white.</summary>
    public int[] Spikes { get; init; } = [];

    /// <summary>The number of black colours: one where exits are independent of the length, and otherwise one per exit.</summary>
    public int Colours => Split.Length;

    /// <summary>The number of hyper-parameters of each learned hazard.</summary>
    public int ParametersPerColour => Knot is null ? 2 : 3;

    /// <summary>The length of θ.</summary>
    public int Dimension => Means.Length;

    /// <summary>The means of the independent normal priors on θ.</summary>
    public double[] Means { get; }

    /// <summary>The standard deviations of those priors.</summary>
    public double[] Spreads { get; }

    /// <summary>The span of each single step.</summary>
    public StepCache<StepSpan> Steps { get; }

    /// <summary>The log prior density of θ, which is the start of the point. Its gradient is written to the slopes.</summary>
    public double LogDensity(double[] point, Span<double> slopes)
    {
        double logDensity = 0;
        for (int d = 0; d < Dimension; d++)
        {
            double z = (point[d] - Means[d]) / Spreads[d];
            logDensity -= (z * z / 2) + Math.Log(Spreads[d] * Math.Sqrt(Math.Tau));
            slopes[d] = -z / Spreads[d];
        }

        return logDensity;
    }

    /// <summary>The run of this many steps that ends at the last.</summary>
    public StepSpan Span(int last, int count)
    {
        double logReached = Centre?.LogSurvival(last - count) ?? 0;
        double bentLast = (Knot ?? 1) + last;
        return new StepSpan(
            last,
            count,
            LogLast: Math.Log(last),
            LogRatio: count == last ? LogOfZero : LaneMath.Log1P((double)-count / last),
            LogBentLast: Math.Log(bentLast),
            LogBentRatio: LaneMath.Log1P(-count / bentLast),
            FixedIntensity: FixedIntensity(last, count, logReached),
            LogFixedBalls: LogFixedBalls(last - count + 1, logReached),
            IsSpike: count == 1 && Spikes.AsSpan().BinarySearch(last) >= 0
        );
    }

    private double FixedIntensity(int last, int count, double logReached)
    {
        if (Centre is null)
        {
            return 0;
        }

        // A difference of log survivals is less accurate than a single step's own hazard, and is NaN beyond the support.
        bool useLastHazard = count == 1 || double.IsNegativeInfinity(logReached);
        double intensity = useLastHazard ? -Centre.LogSurvive(last) : logReached - Centre.LogSurvival(last);
        return Math.Min(CertainIntensity, intensity);
    }

    private double LogFixedBalls(int step, double logReached)
    {
        if (Precision is null)
        {
            return 0;
        }

        double finiteLogReached = double.IsNegativeInfinity(logReached) ? -CertainIntensity : Math.Max(logReached, MinLogBalls);
        return Math.Log(Precision[step]) + finiteLogReached;
    }
}
