using Sojourn.Numerics;
using Sojourn.Smoothing;

namespace Sojourn.Models.Panel;

/// <summary>A set of coefficients in each lane, with all that follows from them alone. It never changes, so threads may share it.</summary>
internal sealed class PointLanes<V>
    where V : unmanaged, ILanes<V>
{
    private readonly PanelTerms terms;
    private readonly V[] coefficients;

    /// <summary>By transition, and then by the step of a stay.</summary>
    private readonly V[][] baselines;

    /// <param name="terms">What the coefficients mean.</param>
    /// <param name="points">The coefficients of each lane. Any lanes that are left over repeat the last.</param>
    public PointLanes(PanelTerms terms, ReadOnlySpan<double[]> points)
    {
        this.terms = terms;
        coefficients = new V[terms.All.ColumnCount];
        for (int lane = 0; lane < V.Count; lane++)
        {
            double[] point = points[Math.Min(lane, points.Length - 1)];
            for (int column = 0; column < point.Length; column++)
            {
                LaneMath.Lanes(ref coefficients[column])[lane] = point[column];
            }
        }

        baselines = [.. Enumerable.Range(0, terms.TransitionCount).Select(BaselineOf)];
        Readings = [.. Enumerable.Range(0, terms.StateCount).Select(ReadingsOf)];
        if (terms.Scales.FirstShares is double[] shares)
        {
            FirstStates = Normalised([.. shares.Select((share, state) => share * Odds(terms.FirstStates.At(state)))]);
        }
    }

    /// <summary>By state, the probability that a visit shows each name.</summary>
    public V[][] Readings { get; }

    /// <summary>Where states may be misread, the probability of beginning in each; otherwise null.</summary>
    public V[]? FirstStates { get; }

    public V Baseline(int transition, int step) => baselines[transition][Math.Min(step, terms.Scales.Longest) - 1];

    public V Ratio(int transition, Entry[] row) => Intensity.Factor<V>(0.0, row, BlockOf(transition));

    private static V[] Normalised(V[] weights)
    {
        V total = weights.Aggregate((sum, weight) => sum + weight);
        return Array.ConvertAll(weights, weight => weight / total);
    }

    private ReadOnlySpan<V> BlockOf(int transition) => coefficients.AsSpan(transition * terms.BlockLength, terms.BlockLength);

    private V Odds(Entry entry, double offset = 0) => Intensity.Factor<V>(offset, [entry], coefficients);

    private V[] BaselineOf(int transition)
    {
        var baseline = new V[terms.Scales.Longest];
        for (int step = 1; step <= baseline.Length; step++)
        {
            baseline[step - 1] = Intensity.Factor<V>(terms.Scales.LogRates[transition], terms.AgeRow(step), BlockOf(transition));
        }

        return baseline;
    }

    private V[] ReadingsOf(int state)
    {
        var odds = new V[terms.StateCount];
        odds[state] = 1.0;
        int place = Array.IndexOf(terms.Misreadable, state);
        int[] others = place < 0 ? [] : Array.FindAll(terms.Misreadable, name => name != state);
        for (int other = 0; other < others.Length; other++)
        {
            odds[others[other]] = Odds(terms.Misreadings.At((place * others.Length) + other), terms.LogMisreadOdds);
        }

        return Normalised(odds);
    }
}
