using System.Runtime.CompilerServices;
using Sojourn.Numerics;

namespace Sojourn.Distributions;

/// <summary>
/// The balls of one urn of an <see cref="UrnPrior"/> at a time, for a value of θ in each lane. Call <see cref="SetLane"/> for each
/// lane, then visit a step and read the properties. docs/methods.md has the notation, under "The learned prior".
/// </summary>
internal sealed class UrnContents<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>With fewer than 1e-100 balls, an urn's draw is a coin flip to the last digit.</summary>
    private const double LogCoinFlipBalls = -230;

    /// <summary>With more than 1e30 balls, an urn's draw is a constant.</summary>
    private const double LogConstantBalls = 69;

    /// <summary>A colour with fewer balls has none. This is the least shape that the Dirichlet sampler takes.</summary>
    private const double MinColourBalls = 1e-300;

    // Bounds that keep the hazards finite and above zero at any θ that a search may try.
    private const double MaxLogShape = 20;
    private const double MaxLogShapeRatio = 10;
    private const double MaxLogCumulative = 400;

    /// <summary>The number of spans below that are rows of <see cref="byColour"/>.</summary>
    private const int RowsByColour = 7;

    private readonly UrnPrior prior;
    private readonly LaneGrid<V> byColour;

    // Set with θ.
    private V logKappa;
    private V kappa;

    // Set by each visit.
    private V logBalls;
    private V balls;
    private V intensity;
    private V hazard;

    public UrnContents(UrnPrior prior)
    {
        this.prior = prior;
        byColour = new LaneGrid<V>(RowsByColour, prior.Colours);
        for (int colour = 0; colour < prior.Colours; colour++)
        {
            Shares[colour] = prior.Split[colour];
        }
    }

    public UrnPrior Prior => prior;

    /// <summary>Each colour's log λ.</summary>
    public Span<V> LogScales => byColour[0];

    /// <summary>Each colour's shape k at early ages.</summary>
    public Span<V> Shapes => byColour[1];

    /// <summary>k′ − k: what each colour's shape gains from early ages to the tail.</summary>
    public Span<V> Bends => byColour[2];

    /// <summary>Each colour's log(knot + λ).</summary>
    public Span<V> LogBentScales => byColour[3];

    /// <summary>Each colour's share of the black balls.</summary>
    public Span<V> Shares => byColour[4];

    /// <summary>Each colour's cumulative hazard H at the end of the steps visited.</summary>
    public Span<V> Cumulative => byColour[5];

    /// <summary>ΔH/H: the share of each cumulative hazard that the steps visited added.</summary>
    public Span<V> AddedPart => byColour[6];

    /// <summary>The logarithm of the number of balls. Under a given precision it may be far below that of <see cref="Balls"/>.</summary>
    public V LogBalls => logBalls;

    /// <summary>The number of balls of all colours, kept between 1e-100 and 1e30.</summary>
    public V Balls => balls;

    /// <summary>−log(1 − hazard).</summary>
    public V Intensity => intensity;

    /// <summary>The share of all balls that are not white.</summary>
    public V Hazard => hazard;

    /// <summary>The number of white balls, which continue the stay.</summary>
    public V White
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            // 1 − hazard is cheap, but loses digits where the hazard is near 1.
            V survival = 1.0 - hazard;
            V isIntense = V.Less(1.0, intensity);
            if (V.Any(isIntense))
            {
                survival = V.Select(isIntense, V.Exp(-intensity), survival);
            }

            return (balls * survival).FlushBelow(MinColourBalls);
        }
    }

    /// <summary>The number of black balls of one colour, which end the stay.</summary>
    public V Black(int colour) => (balls * hazard * Shares[colour]).FlushBelow(MinColourBalls);

    /// <summary>One lane's cumulative hazard for a colour.</summary>
    public WeibullHazard HazardOf(int colour, int lane) =>
        new(LogScales[colour].Lane(lane), Shapes[colour].Lane(lane), Bends[colour].Lane(lane), prior.Knot ?? 1);

    /// <summary>Gives one lane its value of θ.</summary>
    public void SetLane(int lane, ReadOnlySpan<double> theta)
    {
        if (prior.Centre is null)
        {
            for (int colour = 0; colour < prior.Colours; colour++)
            {
                SetHazard(lane, colour, theta.Slice(colour * prior.ParametersPerColour, prior.ParametersPerColour));
            }
        }

        if (prior.Precision is null)
        {
            double laneLogKappa = Math.Clamp(theta[^1], LogCoinFlipBalls, LogConstantBalls);
            LaneMath.Lanes(ref logKappa)[lane] = laneLogKappa;
            LaneMath.Lanes(ref kappa)[lane] = Math.Exp(laneLogKappa);
            logBalls = logKappa;
            balls = kappa;
        }
    }

    public void Visit(int step) => Visit(prior.Steps[step]);

    /// <summary>Moves to one urn that stands for a run of steps.</summary>
    /// <param name="steps">The run.</param>
    /// <param name="together">Whether a learned intensity is that of the whole run. Otherwise it is that of its average step.</param>
    public void Visit(in StepSpan steps, bool together = false)
    {
        if (steps.IsSpike)
        {
            VisitSpike();
            return;
        }

        // Under a given precision, the urn of step s has c(s)·F₀([s,∞)) balls.
        V logGivenBalls = steps.LogFixedBalls;
        V totalIntensity = steps.FixedIntensity;
        if (prior.Centre is null)
        {
            Span<V> shares = Shares;
            for (int colour = 0; colour < shares.Length; colour++)
            {
                V cumulative = V.Exp(V.Min(V.Max(LogCumulative(colour, steps), -MaxLogCumulative), MaxLogCumulative));
                Cumulative[colour] = cumulative;
                V addedPart = -LaneMath.ExpM1(LogEarlierPart(colour, steps));
                AddedPart[colour] = addedPart;

                V colourIntensity = cumulative * addedPart * (together ? 1 : 1.0 / steps.Count);
                shares[colour] = colourIntensity;
                totalIntensity += colourIntensity;
                if (prior.Precision is not null)
                {
                    logGivenBalls -= cumulative * (1.0 - addedPart);
                }
            }

            foreach (ref V share in shares)
            {
                share /= totalIntensity;
            }
        }

        intensity = totalIntensity;
        hazard = -LaneMath.ExpM1(-totalIntensity);
        if (prior.Precision is null)
        {
            logBalls = logKappa;
            balls = kappa;
        }
        else
        {
            logBalls = V.Min(V.Max(logGivenBalls, UrnPrior.MinLogBalls), LogConstantBalls);
            balls = V.Exp(V.Max(logBalls, LogCoinFlipBalls));
        }
    }

    /// <summary>Adds one colour's part of a term's gradient with respect to θ, by the chain rule.</summary>
    /// <param name="colour">The colour.</param>
    /// <param name="steps">The run of steps that was last visited.</param>
    /// <param name="byLogIncrement">The term's derivative with respect to log ΔH, the colour's increment over the steps.</param>
    /// <param name="byLogEarlier">Its derivative with respect to the logarithm of the colour's cumulative hazard before them.</param>
    /// <param name="gradient">The gradient to add to.</param>
    public void AddGradient(int colour, in StepSpan steps, in V byLogIncrement, in V byLogEarlier, Span<V> gradient)
    {
        // With the earlier part e = 1 − ΔH/H, the increment is H·(1 − e) and the earlier cumulative hazard is H·e.
        V byLogCumulative = byLogIncrement + byLogEarlier;
        V byLogEarlierPart = byLogEarlier - (byLogIncrement * (1.0 - AddedPart[colour]) / AddedPart[colour]);

        // Both log H and log e are proportional to the shape, so each is its own derivative with respect to the log shape.
        Span<V> slopes = gradient.Slice(colour * prior.ParametersPerColour, prior.ParametersPerColour);
        slopes[UrnPrior.LogScaleIndex] -= byLogCumulative * Shapes[colour];
        slopes[UrnPrior.LogShapeIndex] +=
            (byLogCumulative * LogCumulative(colour, steps)) + (byLogEarlierPart * LogEarlierPart(colour, steps));
        if (prior.Knot is not null)
        {
            slopes[UrnPrior.LogScaleIndex] -= byLogCumulative * Bends[colour] * V.Exp(LogScales[colour] - LogBentScales[colour]);
            V tailShape = Shapes[colour] + Bends[colour];
            V byBend = (byLogCumulative * (steps.LogBentLast - LogBentScales[colour])) + (byLogEarlierPart * steps.LogBentRatio);
            slopes[UrnPrior.BendIndex] += tailShape * byBend;
        }
    }

    /// <summary>log H at the end of the steps, as <see cref="WeibullHazard"/> defines it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private V LogCumulative(int colour, in StepSpan steps) =>
        V.MultiplyAdd(Shapes[colour], steps.LogLast - LogScales[colour], Bends[colour] * (steps.LogBentLast - LogBentScales[colour]));

    /// <summary>The logarithm of the cumulative hazard before the steps divided by that after them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private V LogEarlierPart(int colour, in StepSpan steps) =>
        V.MultiplyAdd(Shapes[colour], steps.LogRatio, Bends[colour] * steps.LogBentRatio);

    private void SetHazard(int lane, int colour, ReadOnlySpan<double> parameters)
    {
        double logScale = parameters[UrnPrior.LogScaleIndex];
        double shape = Math.Exp(Math.Clamp(parameters[UrnPrior.LogShapeIndex], -MaxLogShape, MaxLogShape));
        LaneMath.Lanes(ref LogScales[colour])[lane] = logScale;
        LaneMath.Lanes(ref Shapes[colour])[lane] = shape;
        if (prior.Knot is double knot)
        {
            double shapeRatio = Math.Exp(Math.Clamp(parameters[UrnPrior.BendIndex], -MaxLogShapeRatio, MaxLogShapeRatio));
            LaneMath.Lanes(ref Bends[colour])[lane] = shape * (shapeRatio - 1);
            LaneMath.Lanes(ref LogBentScales[colour])[lane] = Math.Log(knot + WeibullHazard.FiniteScale(logScale));
        }
    }

    /// <summary>A spike's urn has one ball. Half of it is white, and the other half is split evenly among the colours.</summary>
    private void VisitSpike()
    {
        logBalls = 0.0;
        balls = 1.0;
        intensity = Math.Log(2);
        hazard = 0.5;
        Shares.Fill(1.0 / prior.Colours);
    }
}
