using Sojourn.Diagnostics;
using Sojourn.Distributions;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>
/// One draw per lane of a move's coefficients and of its baseline in one group. All profiles of the group share it, and all
/// groups share the draws of θ and of the shared law.
/// </summary>
internal sealed class BaselineDraw<V>(TransitionPosterior move, int group, bool means)
    where V : unmanaged, ILanes<V>
{
    private const ulong ThetaNumber = 1UL << 60,
        ShapeNumber = ThetaNumber + 1,
        PrecisionNumber = ThetaNumber + 2;
    private const int MaxRemembered = 1 << 16;

    private readonly UrnContents<V> urn = new(move.Fit.Prior);
    private readonly V[] beta = new V[move.Fit.Beta.Length];
    private readonly List<V> remembered = [];
    private DrawBatch? batch;
    private int stream;
    private V keys,
        ownKeys,
        curvature,
        ownPrecision,
        shape,
        ownShift,
        factor = 1.0;

    public ReadOnlySpan<V> Beta => beta;

    /// <summary>The group's hazard over the shared one.</summary>
    public V Factor => factor;

    public void Begin(DrawBatch next, int state)
    {
        if (batch == next)
        {
            return;
        }

        (batch, stream) = (next, ((state + 1) * Limits.MaxStates) + move.Fit.Exit);
        keys = next.Keys<V>(stream);
        remembered.Clear();
        for (int lane = 0; lane < V.Count; lane++)
        {
            double[] theta = move.Learned.Mixture.Pick(SplitMix.Uniform(keys, ThetaNumber).Lane(lane));
            LaneMath.Lanes(ref shape)[lane] = move.Groups?.Totals.ShapeGiven(theta).Pick(SplitMix.Uniform(keys, ShapeNumber).Lane(lane))[0]
                ?? 0;
            urn.SetLane(lane, theta.AsSpan(0, move.Fit.Prior.Dimension));
            for (int term = 0; term < beta.Length; term++)
            {
                LaneMath.Lanes(ref beta[term])[lane] = theta[move.Fit.Prior.Dimension + term];
            }
        }

        curvature = default;
        for (int a = 0; a < beta.Length; a++)
        {
            for (int b = 0; b < beta.Length; b++)
            {
                curvature += (beta[a] - move.Fit.Beta[a]) * (beta[b] - move.Fit.Beta[b]) * (move.TermProducts[a][b] / 2);
            }
        }

        if (group != Profile.Shared && move.Groups is GroupSpread groups)
        {
            BeginGroup(groups);
        }
    }

    /// <summary>The intensity at one step, for a subject with average covariates.</summary>
    public V At(int step)
    {
        if (step <= remembered.Count)
        {
            return remembered[step - 1];
        }

        urn.Visit(step);
        V increment = Draw(step, move.SpanOf(step));
        if (step == remembered.Count + 1 && step <= MaxRemembered)
        {
            remembered.Add(increment);
        }

        return increment;
    }

    /// <summary>The same over steps beyond the data, and what the centring law expects of them.</summary>
    public V Over(int first, int count, out V expected)
    {
        urn.Visit(move.Fit.Prior.Span(first + count - 1, count), together: true);
        expected = urn.Intensity * factor;
        return Draw(first, 0);
    }

    public WeibullHazard HazardOf(int lane, double ratio) =>
        urn.HazardOf(0, lane) with
        {
            LogFactor = Math.Log((ratio * factor.Lane(lane)) + 1e-300),
        };

    private V Draw(int step, int span)
    {
        V logShift = curvature;
        for (int term = 0; term < beta.Length; term++)
        {
            logShift = V.MultiplyAdd(beta[term] - move.Fit.Beta[term], move.MeanTerms[term][span], logShift);
        }

        V shift = V.Exp(V.Min(logShift, 30.0));
        V shared =
            Gamma(keys, step, (urn.Balls * V.Min(urn.Intensity, 1e100)) + move.Ended(step))
            / (urn.Balls + (shift * Math.Max(0, move.Fit.Exposure[span])));
        if (group == Profile.Shared || move.Groups is not GroupSpread groups)
        {
            return shared;
        }

        (double ended, double exposure) = group == Profile.Unseen ? (0, 0) : (groups.Ended[group][span], groups.Exposure[group][span]);
        return factor * Gamma(ownKeys, step, (ownPrecision * shared) + ended) / (ownPrecision + (factor * shift * ownShift * exposure));
    }

    private void BeginGroup(GroupSpread groups)
    {
        // Other coefficients change what is expected of this group, and its factor makes up for that.
        ownShift =
            group == Profile.Unseen
                ? 1.0
                : Coefficients.Ratio<V>([.. beta.Select((own, term) => own - move.Fit.Beta[term])], groups.Totals.Terms[group]);
        (ownPrecision, ownKeys) = (Pick(groups.OwnPrecision, PrecisionNumber), KeysOf(group));
        V FactorOf(int own, V shift) => Gamma(KeysOf(own), 0, shape + groups.Moves[own]) / (shape + (shift * groups.Expected[own]));

        // A new group also bears the doubt about the mean of all groups, of which only so many were seen.
        V wider = shape * (groups.Moves.Length / (groups.Moves.Length + 1.0));
        V rawFactor = group == Profile.Unseen ? Gamma(ownKeys, 0, wider) / wider : FactorOf(group, ownShift);

        // The baseline was sampled at the mean factors. Where large groups' factors are drawn higher, it must give way.
        double fitted = groups.Expected.Select((expected, own) => expected * move.Fit.Factors[own]).Sum() + 1e-9;
        V drawn = fitted;
        foreach (int large in groups.Largest)
        {
            drawn += (FactorOf(large, 1.0) - move.Fit.Factors[large]) * groups.Expected[large];
        }

        factor = rawFactor * fitted / V.Max(drawn, 0.1 * fitted);
    }

    private V KeysOf(int own) => V.AddBits(keys, V.FromBits(SplitMix.Fork((ulong)stream, own)));

    private V Pick(Mixture grid, ulong number)
    {
        V values = SplitMix.Uniform(keys, number);
        foreach (ref double lane in LaneMath.Lanes(ref values))
        {
            lane = grid.Pick(lane)[0];
        }

        return values;
    }

    private V Gamma(in V from, int number, in V balls) => means ? balls : DirichletSampler.Gamma(from, number, balls);
}
