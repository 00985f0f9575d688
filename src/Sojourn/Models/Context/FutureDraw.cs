using Sojourn.Numerics;

namespace Sojourn.Models.Context;

/// <summary>One draw per lane of a transition's drift and shocks in the periods after the data. All subjects share it.</summary>
internal sealed class FutureDraw<V>(TransitionPosterior posterior, DateTerms terms)
    where V : unmanaged, ILanes<V>
{
    // The random streams of the innovations, which all transitions share.
    private const int DriftStream = -3;
    private const int ShockStream = -4;

    // Places in the transition's own stream, beyond those of its coefficients.
    private const ulong DriftScaleNumber = 1UL << 40;
    private const ulong ShockScaleNumber = DriftScaleNumber + 1;

    /// <summary>Each period owns so many numbers of a shared stream, which is more than any transition has loadings.</summary>
    private const ulong NumbersPerPeriod = 1 << 10;

    /// <summary>Beyond so many periods, which are many times the length of the data, the last one's effect holds.</summary>
    private const int MaxPeriods = 2000;

    // Places in a shared stream, beyond those of the periods.
    private const int PlaceOfLatest = MaxPeriods + 1;
    private const int PlaceOfLevel = MaxPeriods + 2;

    private readonly Persistence persistence = posterior.Shocks?.Persistence ?? Persistence.None;

    /// <summary>By period after the data, the log hazard ratio.</summary>
    private readonly List<V> effects = [];

    private V driftKeys;
    private V shockKeys;
    private V driftScale;
    private V shockScale;
    private V drift;

    // In units of τ: the latest shock, and the level to which shocks return.
    private V shock;
    private V level;

    public void Begin(DrawBatch batch, in V ownKeys)
    {
        effects.Clear();
        drift = default;
        driftKeys = batch.Keys<V>(DriftStream);
        shockKeys = batch.Keys<V>(ShockStream);
        driftScale = posterior.Drift is null ? 0.0 : ScaleOf(posterior.Drift, ownKeys, DriftScaleNumber) * Math.Sqrt(terms.KnotsPerPeriod);
        shockScale = posterior.Shocks is null ? 0.0 : ScaleOf(posterior.Shocks, ownKeys, ShockScaleNumber);
        shock = (Shared(posterior.Shocks, shockKeys, PlaceOfLatest) * persistence.LatestError) + persistence.Latest;
        level = Shared(posterior.Shocks, shockKeys, PlaceOfLevel) * persistence.LevelError(terms.PeriodCount);
    }

    /// <summary>The log hazard ratio in a cell, which is zero within the data.</summary>
    public V At(int cell)
    {
        int period = Math.Min(terms.PeriodOf(cell) - terms.PeriodCount, MaxPeriods);
        while (effects.Count <= period)
        {
            double kept = persistence.Correlation;
            V innovation = Shared(posterior.Shocks, shockKeys, effects.Count) * Math.Sqrt(1 - (kept * kept));
            shock = level + ((shock - level) * kept) + innovation;
            drift += driftScale * Shared(posterior.Drift, driftKeys, effects.Count);
            effects.Add(drift + (shockScale * shock));
        }

        return period < 0 ? default : effects[period];
    }

    private static V ScaleOf(Innovations innovations, in V keys, ulong number) =>
        V.Exp(Normals.Draw(keys, number) * innovations.LogScaleError) * innovations.Scale;

    /// <summary>A standard normal number, correlated with those of other transitions at the same place.</summary>
    private static V Shared(Innovations? innovations, in V keys, int place)
    {
        V sum = default;
        double[] loadings = innovations?.Loadings ?? [];
        for (int k = 0; k < loadings.Length; k++)
        {
            sum = V.MultiplyAdd(Normals.Draw(keys, ((ulong)place * NumbersPerPeriod) + (ulong)k), loadings[k], sum);
        }

        return sum;
    }
}
