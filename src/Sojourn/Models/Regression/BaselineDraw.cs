using Sojourn.Covariates;
using Sojourn.Diagnostics;
using Sojourn.Distributions;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>
/// One draw per lane of a transition's coefficients, and of its baseline Λ in one group. All profiles of the group share it. All
/// groups have the same draws of θ and of the shared baseline, for they use the same random numbers.
/// </summary>
/// <param name="transition">The transition's posterior.</param>
/// <param name="group">Whose baseline.</param>
/// <param name="atMeans">Whether each gamma variable gives its mean, so that only the hyper-parameters are drawn.</param>
/// <param name="memory">The memory that keeps this draw for later questions, if any does.</param>
internal sealed class BaselineDraw<V>(TransitionPosterior transition, Group group, bool atMeans, DrawMemory? memory = null)
    where V : unmanaged, ILanes<V>
{
    // Places in a random stream. The steps take those from 1 up, so a factor takes 0 and the hyper-parameters some beyond them all.
    private const int FactorNumber = 0;
    private const ulong ThetaNumber = 1UL << 60;
    private const ulong FactorShapeNumber = ThetaNumber + 1;
    private const ulong OwnPrecisionNumber = ThetaNumber + 2;

    /// <summary>The random stream of an unseen group. A group of the data has that of its number.</summary>
    private const int UnseenGroupStream = -2;

    /// <summary>The drawn factors are taken to expect at least this share of the transitions that the mean factors do.</summary>
    private const double MinRelativeExpected = 0.1;

    // Bounds that keep a gamma shape finite, a divisor above zero, and a logarithm finite.
    private const double MaxIntensity = 1e100;
    private const double MinExpected = 1e-9;
    private const double MinRatio = 1e-300;

    private readonly TransitionFit fit = transition.Fit;

    /// <summary>How the groups differ; null where this is the shared baseline.</summary>
    private readonly GroupSpread? groups = group == Group.Shared ? null : transition.Groups;

    private readonly UrnContents<V> centre = new(transition.Fit.Prior);
    private readonly V[] beta = new V[transition.Fit.Beta.Length];

    /// <summary>δ: the drawn coefficients minus their posterior mean.</summary>
    private readonly V[] deviation = new V[transition.Fit.Beta.Length];

    // The increments that have been drawn, for the group's other profiles: by step, and by the first step of a run.
    private readonly StepMemo<V> increments = new(memory);
    private readonly Dictionary<int, (V Increment, V Expected)> runs = [];

    private DrawBatch? batch;
    private int stream;
    private V keys;

    /// <summary>δᵀ·C·δ/2, the second-order change in the log exposure. See <see cref="TransitionPosterior"/>.</summary>
    private V curvature;

    // The group's own draws. The shift is exp(δ·x̄), with x̄ the group's mean terms.
    private V factorShape;
    private V groupKeys;
    private V groupShift;
    private V ownPrecision;
    private V factor = 1.0;

    public ReadOnlySpan<V> Beta => beta;

    /// <summary>The group's hazard divided by the shared one.</summary>
    public V Factor => factor;

    /// <summary>Moves on to a batch of draws of the state with this number, unless another profile has done so already.</summary>
    public void Begin(DrawBatch next, int state)
    {
        if (batch == next)
        {
            return;
        }

        // The streams below MaxStates are those of the states themselves.
        batch = next;
        stream = ((state + 1) * Limits.MaxStates) + fit.Exit;
        keys = next.Keys<V>(stream);
        increments.Clear();
        runs.Clear();
        PickHyperparameters();
        MeasureDeviation();
        if (groups is not null)
        {
            BeginGroup(groups);
        }
    }

    /// <summary>The increment Λ(step), which is the intensity of a subject with average covariates.</summary>
    public V IncrementAt(int step)
    {
        if (increments.TryGet(step, out V increment))
        {
            return increment;
        }

        centre.Visit(step);
        increment = DrawIncrement(step, transition.SpanOf(step));
        increments.Add(step, increment);
        return increment;
    }

    /// <summary>The increment over a run of steps beyond the data, and what the centring hazard expects it to be.</summary>
    public V IncrementOver(int first, int count, out V expected)
    {
        if (!runs.TryGetValue(first, out (V Increment, V Expected) run))
        {
            centre.Visit(fit.Prior.Span(first + count - 1, count), together: true);
            run.Expected = centre.Intensity * factor;
            run.Increment = DrawIncrement(first, RegressionData.EmptySpan);

            // A dictionary takes about twice the room of its values.
            if (memory?.TryReserve(4 * sizeof(double) * V.Count) == true)
            {
                runs[first] = run;
            }
        }

        expected = run.Expected;
        return run.Increment;
    }

    /// <summary>One lane's centring hazard, for a subject of the group with this hazard ratio.</summary>
    public WeibullHazard HazardOf(int lane, double ratio)
    {
        double logFactor = Math.Log((ratio * factor.Lane(lane)) + MinRatio);
        return centre.HazardOf(0, lane) with { LogFactor = logFactor };
    }

    private void PickHyperparameters()
    {
        V uniform = SplitMix.Uniform(keys, ThetaNumber);
        for (int lane = 0; lane < V.Count; lane++)
        {
            double[] theta = transition.Learned.Mixture.Pick(uniform.Lane(lane));
            centre.SetLane(lane, theta.AsSpan(0, fit.Prior.Dimension));
            for (int term = 0; term < beta.Length; term++)
            {
                LaneMath.Lanes(ref beta[term])[lane] = theta[fit.Prior.Dimension + term];
            }

            if (groups is not null)
            {
                double shapeUniform = SplitMix.Uniform(keys, FactorShapeNumber).Lane(lane);
                LaneMath.Lanes(ref factorShape)[lane] = groups.Totals.ShapeGiven(theta).Pick(shapeUniform)[0];
            }
        }
    }

    private void MeasureDeviation()
    {
        for (int term = 0; term < beta.Length; term++)
        {
            deviation[term] = beta[term] - fit.Beta[term];
        }

        curvature = default;
        for (int i = 0; i < deviation.Length; i++)
        {
            for (int j = 0; j < deviation.Length; j++)
            {
                curvature += deviation[i] * deviation[j] * (transition.TermCovariance[i][j] / 2);
            }
        }
    }

    private void BeginGroup(GroupSpread spread)
    {
        groupKeys = KeysOfGroup(group.Number ?? UnseenGroupStream);
        V uniform = SplitMix.Uniform(keys, OwnPrecisionNumber);
        for (int lane = 0; lane < V.Count; lane++)
        {
            LaneMath.Lanes(ref ownPrecision)[lane] = spread.OwnPrecision.Pick(uniform.Lane(lane))[0];
        }

        V drawnFactor;
        if (group.Number is int number)
        {
            // Other coefficients change what is expected of this group, and its factor makes up for that.
            groupShift = Coefficients.HazardRatio<V>(deviation, spread.Totals.MeanTerms[number]);
            drawnFactor = DrawFactor(spread, number, groupShift);
        }
        else
        {
            // A new group also bears the doubt about the mean of all groups, of which only so many were seen.
            int seen = spread.Observed.Length;
            V widerShape = factorShape * (seen / (seen + 1.0));
            groupShift = 1.0;
            drawnFactor = Gamma(groupKeys, FactorNumber, widerShape) / widerShape;
        }

        factor = KeepTotalExpected(spread, drawnFactor);
    }

    /// <summary>The shared baseline was fitted at the mean factors. Where large groups' factors are drawn higher, it must fall.</summary>
    private V KeepTotalExpected(GroupSpread spread, in V drawnFactor)
    {
        double expectedAtMeans = 0;
        for (int number = 0; number < spread.Expected.Length; number++)
        {
            expectedAtMeans += spread.Expected[number] * fit.Factors[number];
        }

        expectedAtMeans += MinExpected;
        V expectedAtDraws = expectedAtMeans;
        foreach (int large in spread.LargeGroups)
        {
            expectedAtDraws += (DrawFactor(spread, large, 1.0) - fit.Factors[large]) * spread.Expected[large];
        }

        return drawnFactor * expectedAtMeans / V.Max(expectedAtDraws, MinRelativeExpected * expectedAtMeans);
    }

    /// <summary>The factor of a group of the data is Gamma(α + observed, α + expected).</summary>
    private V DrawFactor(GroupSpread spread, int number, in V shift) =>
        Gamma(KeysOfGroup(number), FactorNumber, factorShape + spread.Observed[number]) / (factorShape + (shift * spread.Expected[number]));

    /// <summary>Draws the increment of the steps that the centre last visited.</summary>
    private V DrawIncrement(int step, int span)
    {
        // The exposure at the drawn β is this multiple of that at the mean.
        V logShift = curvature;
        for (int term = 0; term < deviation.Length; term++)
        {
            logShift = V.MultiplyAdd(deviation[term], transition.MeanTerms[term][span], logShift);
        }

        V shift = V.Exp(V.Min(logShift, Coefficients.MaxLogRatio));

        // The shared increment is Gamma(κ·ΔH + transitions, κ + exposure).
        V kappa = centre.Balls;
        V sharedShape = (kappa * V.Min(centre.Intensity, MaxIntensity)) + transition.Ended(step);
        V sharedRate = kappa + (shift * Math.Max(0, fit.Exposure[span]));
        V shared = Gamma(keys, step, sharedShape) / sharedRate;
        if (groups is null)
        {
            return shared;
        }

        // The group's own increment has the same form, with the shared one as its centre.
        double ended = 0;
        double exposure = 0;
        if (group.Number is int number)
        {
            ended = groups.Ended[number][span];
            exposure = groups.Exposure[number][span];
        }

        V ownShape = (ownPrecision * shared) + ended;
        V ownRate = ownPrecision + (factor * shift * groupShift * exposure);
        return factor * Gamma(groupKeys, step, ownShape) / ownRate;
    }

    private V KeysOfGroup(int groupStream) => V.AddBits(keys, V.FromBits(SplitMix.Fork((ulong)stream, groupStream)));

    /// <summary>A gamma variable of rate 1.</summary>
    private V Gamma(in V streamKeys, int number, in V shape) => atMeans ? shape : DirichletSampler.Gamma(streamKeys, number, shape);
}
