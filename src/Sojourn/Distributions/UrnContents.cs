using System.Runtime.CompilerServices;
using Sojourn.Numerics;

namespace Sojourn.Distributions;

/// <summary>One urn of an <see cref="UrnPrior"/> at a time, for a value of θ in each lane. docs/methods.md has the notation.</summary>
internal sealed class UrnContents<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>With fewer balls than this an urn is a coin flip to the last digit, and with more it is a constant.</summary>
    private const double LogFewestBalls = -230,
        LogMostBalls = 69;

    private readonly UrnPrior prior;
    private readonly LaneGrid<V> byColour;
    private V logKappa,
        kappa,
        logBalls,
        balls,
        intensity,
        hazard;

    public UrnContents(UrnPrior prior)
    {
        this.prior = prior;
        byColour = new LaneGrid<V>(7, prior.Colours);
        for (int colour = 0; colour < prior.Colours; colour++)
        {
            Shares[colour] = prior.Split[colour];
        }
    }

    public UrnPrior Prior => prior;

    public Span<V> LogScales => byColour[0];

    public Span<V> Shapes => byColour[1];

    /// <summary>What each shape gains from early on to the tail.</summary>
    public Span<V> Bends => byColour[2];

    /// <summary>log(knot + scale).</summary>
    public Span<V> LogBentScales => byColour[3];

    /// <summary>Each colour's share of the black balls.</summary>
    public Span<V> Shares => byColour[4];

    /// <summary>Each cumulative hazard at the end of the steps visited.</summary>
    public Span<V> Cumulative => byColour[5];

    /// <summary>The part of it that those steps added.</summary>
    public Span<V> AddedPart => byColour[6];

    public V LogBalls => logBalls;

    public V Balls => balls;

    /// <summary>−log(1 − hazard).</summary>
    public V Intensity => intensity;

    /// <summary>The share of all balls that are not white.</summary>
    public V Hazard => hazard;

    public V White
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            (
                balls * (V.Any(V.Less(1.0, intensity)) ? V.Select(V.Less(1.0, intensity), V.Exp(-intensity), 1.0 - hazard) : 1.0 - hazard)
            ).FlushBelow(1e-300);
    }

    public V Black(int colour) => (balls * hazard * Shares[colour]).FlushBelow(1e-300);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V LogCumulative(int colour, in StepSpan steps) =>
        V.MultiplyAdd(Shapes[colour], steps.LogLast - LogScales[colour], Bends[colour] * (steps.LogBentLast - LogBentScales[colour]));

    /// <summary>The logarithm of the cumulative hazard before the steps over that after them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V LogEarlierPart(int colour, in StepSpan steps) =>
        V.MultiplyAdd(Shapes[colour], steps.LogRatio, Bends[colour] * steps.LogBentRatio);

    public WeibullHazard HazardOf(int colour, int lane) =>
        new(LogScales[colour].Lane(lane), Shapes[colour].Lane(lane), Bends[colour].Lane(lane), prior.Knot ?? 1);

    public void SetLane(int lane, ReadOnlySpan<double> theta)
    {
        for (int colour = 0; prior.Centre is null && colour < prior.Colours; colour++)
        {
            ReadOnlySpan<double> own = theta.Slice(colour * prior.PerColour, prior.PerColour);
            double shape = Math.Exp(Math.Clamp(own[1], -20, 20));
            LaneMath.Lanes(ref LogScales[colour])[lane] = own[0];
            LaneMath.Lanes(ref Shapes[colour])[lane] = shape;
            if (prior.Knot is double knot)
            {
                LaneMath.Lanes(ref Bends[colour])[lane] = shape * (Math.Exp(Math.Clamp(own[2], -10, 10)) - 1);
                LaneMath.Lanes(ref LogBentScales[colour])[lane] = Math.Log(knot + Math.Exp(Math.Min(own[0], 600)));
            }
        }

        if (prior.Precision is null)
        {
            double log = LaneMath.Lanes(ref logKappa)[lane] = Math.Clamp(theta[^1], LogFewestBalls, LogMostBalls);
            LaneMath.Lanes(ref kappa)[lane] = Math.Exp(log);
            (logBalls, balls) = (logKappa, kappa);
        }
    }

    /// <summary>
    /// Adds to a gradient by θ, given a term's slopes by the logarithms of one colour's increment over the steps visited and of
    /// its cumulative hazard before them.
    /// </summary>
    public void AddGradient(int colour, in StepSpan steps, in V byLogIncrement, in V byLogEarlier, Span<V> gradient)
    {
        V byLogCumulative = byLogIncrement + byLogEarlier,
            byLogPart = byLogEarlier - (byLogIncrement * (1.0 - AddedPart[colour]) / AddedPart[colour]);
        Span<V> own = gradient.Slice(colour * prior.PerColour, prior.PerColour);
        own[0] -= byLogCumulative * Shapes[colour];
        own[1] += (byLogCumulative * LogCumulative(colour, steps)) + (byLogPart * LogEarlierPart(colour, steps));
        if (prior.Knot is not null)
        {
            own[0] -= byLogCumulative * Bends[colour] * V.Exp(LogScales[colour] - LogBentScales[colour]);
            own[2] +=
                (Shapes[colour] + Bends[colour])
                * ((byLogCumulative * (steps.LogBentLast - LogBentScales[colour])) + (byLogPart * steps.LogBentRatio));
        }
    }

    public void Visit(int step) => Visit(prior.Steps[step]);

    /// <summary>Moves to one urn that stands for some steps: for their average step, or else for all of them together.</summary>
    public void Visit(in StepSpan steps, bool together = false)
    {
        if (steps.IsSpike)
        {
            (logBalls, balls, intensity, hazard) = (0.0, 1.0, Math.Log(2), 0.5);
            Shares.Fill(1.0 / prior.Colours);
            return;
        }

        V log = steps.LogFixedBalls,
            sum = steps.FixedIntensity;
        if (prior.Centre is null)
        {
            Span<V> shares = Shares;
            for (int colour = 0; colour < shares.Length; colour++)
            {
                V cumulative = Cumulative[colour] = V.Exp(V.Min(V.Max(LogCumulative(colour, steps), -400.0), 400.0));
                V part = AddedPart[colour] = -LaneMath.ExpM1(LogEarlierPart(colour, steps));
                sum += shares[colour] = cumulative * part * (together ? 1 : 1.0 / steps.Count);
                log -= prior.Precision is null ? default : cumulative * (1.0 - part);
            }

            foreach (ref V share in shares)
            {
                share /= sum;
            }
        }

        intensity = sum;
        hazard = -LaneMath.ExpM1(-sum);
        if (prior.Precision is not null)
        {
            logBalls = V.Min(V.Max(log, -1e6), LogMostBalls);
            balls = V.Exp(V.Max(logBalls, LogFewestBalls));
        }
        else
        {
            (logBalls, balls) = (logKappa, kappa);
        }
    }
}
