using Sojourn.Numerics;

namespace Sojourn;

/// <summary>One urn of an <see cref="UrnPrior"/> at a time, for a value of θ in each lane. docs/methods.md has the notation.</summary>
internal sealed class UrnContents<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>With fewer balls than this an urn is a coin flip to the last digit, and with more it is a constant.</summary>
    private const double LogFewestBalls = -230, LogMostBalls = 69;

    private readonly UrnPrior prior;
    private readonly LaneGrid<V> byColour;
    private V logKappa, logBalls, balls, intensity, hazard;

    public UrnContents(UrnPrior prior)
    {
        this.prior = prior;
        byColour = new LaneGrid<V>(5, prior.Colours);
        for (int colour = 0; colour < prior.Colours; colour++)
        {
            Shares[colour] = prior.Split[colour];
        }
    }

    public Span<V> LogScales => byColour[0];

    public Span<V> Shapes => byColour[1];

    /// <summary>Each colour's share of the black balls.</summary>
    public Span<V> Shares => byColour[2];

    /// <summary>Each Weibull cumulative hazard at the end of the steps visited.</summary>
    public Span<V> Cumulative => byColour[3];

    /// <summary>The part of it that those steps added.</summary>
    public Span<V> AddedPart => byColour[4];

    public V LogBalls => logBalls;

    public V Balls => balls;

    /// <summary>−log(1 − hazard).</summary>
    public V Intensity => intensity;

    /// <summary>The share of all balls that are not white.</summary>
    public V Hazard => hazard;

    public V White => (balls * V.Exp(-intensity)).FlushBelow(1e-300);

    public V Black(int colour) => (balls * hazard * Shares[colour]).FlushBelow(1e-300);

    public void SetLane(int lane, ReadOnlySpan<double> theta)
    {
        for (int colour = 0; prior.Centre is null && colour < prior.Colours; colour++)
        {
            LaneMath.Lanes(ref LogScales[colour])[lane] = theta[2 * colour];
            LaneMath.Lanes(ref Shapes[colour])[lane] = Math.Exp(Math.Clamp(theta[(2 * colour) + 1], -20, 20));
        }

        LaneMath.Lanes(ref logKappa)[lane] = prior.Precision is null ? theta[^1] : 0;
    }

    public void Visit(int step) => Visit(prior.Centre is null ? StepSpan.Of(step) : new StepSpan(step, 1, 0, 0));

    /// <summary>Moves to the average urn of some steps.</summary>
    public void Visit(in StepSpan steps)
    {
        FixedUrn known = prior.Centre is null && prior.Precision is null ? default : prior.Fixed[steps.Last];
        V log = logKappa + known.LogBalls, sum = known.Intensity;
        if (prior.Centre is null)
        {
            Span<V> shapes = Shapes, logScales = LogScales, shares = Shares;
            for (int colour = 0; colour < shapes.Length; colour++)
            {
                V cumulative = Cumulative[colour] = V.Exp(V.Min(V.Max(shapes[colour] * (steps.LogLast - logScales[colour]), -400.0), 400.0));
                V part = AddedPart[colour] = -LaneMath.ExpM1(shapes[colour] * steps.LogRatio);
                sum += shares[colour] = cumulative * part * (1.0 / steps.Count);
                log -= prior.Precision is null ? default : cumulative * (1.0 - part);
            }

            foreach (ref V share in shares)
            {
                share /= sum;
            }
        }

        intensity = sum;
        hazard = -LaneMath.ExpM1(-sum);
        logBalls = V.Min(V.Max(log, -1e6), LogMostBalls);
        balls = V.Exp(V.Max(logBalls, LogFewestBalls));
    }
}

/// <summary>Count steps that end at Last, with log Last and log((Last − Count) / Last).</summary>
internal readonly record struct StepSpan(int Last, int Count, double LogLast, double LogRatio)
{
    private static readonly StepCache<StepSpan> Singles = new(step => Of(step, 1));

    public static StepSpan Of(int step) => Singles[step];

    public static StepSpan Of(int last, int count) => new(last, count, Math.Log(last), count == last ? -1e30 : LaneMath.Log1P((double)-count / last));
}
