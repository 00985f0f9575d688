using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Smoothing;

namespace Sojourn.Models.Panel;

/// <summary>
/// One state's hazards for one subject over a span of time. A row holds the hazard of each exit at a step of a stay, and then the
/// probability of surviving that step. Rows are worked out as far as they are asked for.
/// </summary>
internal sealed class ExitTable<V>(PanelTerms terms, int state)
    where V : unmanaged, ILanes<V>
{
    private readonly V[] ratios = new V[terms.Exits[state].Length];
    private PointLanes<V>? points;
    private LaneBuffer<V> rows = new(0);
    private Entry[] design = [];
    private int stepsFilled;
    private V[]? rowsOfUnknownStart;

    public int RowLength => ratios.Length + 1;

    public void Use(PointLanes<V> lanes, Entry[] row)
    {
        // Subjects without covariates all have the same hazards.
        if (lanes == points && row.SequenceEqual(design))
        {
            return;
        }

        points = lanes;
        design = row;
        stepsFilled = 0;
        rowsOfUnknownStart = null;
        for (int exit = 0; exit < ratios.Length; exit++)
        {
            ratios[exit] = lanes.Ratio(terms.FirstTransition[state] + exit, row);
        }
    }

    /// <summary>The rows of the steps from 1 to this one.</summary>
    public ReadOnlySpan<V> RowsUpTo(int step)
    {
        if (rows.Length < step * RowLength)
        {
            var larger = new LaneBuffer<V>(2 * step * RowLength);
            rows.Span.CopyTo(larger.Span);
            rows = larger;
        }

        for (; stepsFilled < step; stepsFilled++)
        {
            Span<V> row = rows.Span.Slice(stepsFilled * RowLength, RowLength);
            for (int exit = 0; exit < ratios.Length; exit++)
            {
                row[exit] = Intensity.Of(points!.Baseline(terms.FirstTransition[state] + exit, stepsFilled + 1), ratios[exit]);
            }

            row[^1] = CompetingRisks.ToHazards(row[..^1]);
        }

        return rows.Span[..(step * RowLength)];
    }

    /// <param name="step">The step of the stay or, where its start is unknown, the step since it was first seen.</param>
    /// <param name="unknownStart">Whether the stay was met at a time that has nothing to do with its age.</param>
    public ReadOnlySpan<V> Row(int step, bool unknownStart)
    {
        if (!unknownStart)
        {
            return RowsUpTo(step)[^RowLength..];
        }

        rowsOfUnknownStart ??= RowsOfUnknownStart();
        return rowsOfUnknownStart.AsSpan((Math.Min(step, terms.Scales.Longest) - 1) * RowLength, RowLength);
    }

    /// <summary>
    /// Each age from the least up is weighted by its survival. An exit's hazard is then the probability of ending that way at last, over
    /// the mean residual life. Both are summed backward from the age at which the hazards become level.
    /// </summary>
    private V[] RowsOfUnknownStart()
    {
        ReadOnlySpan<V> known = RowsUpTo(terms.Scales.Longest);
        V[] eventual = known[^RowLength..^1].ToArray();
        V residual = 1.0 / eventual.Aggregate((V)CompetingRisks.MinIntensity, (sum, hazard) => sum + hazard);
        eventual = Array.ConvertAll(eventual, hazard => hazard * residual);

        var table = new V[known.Length];
        for (int first = known.Length - RowLength; first >= 0; first -= RowLength)
        {
            V survive = known[first + eventual.Length];
            V later = survive * residual;
            residual = later + 1.0;
            table[first + eventual.Length] = later / residual;
            for (int exit = 0; exit < eventual.Length; exit++)
            {
                eventual[exit] = V.MultiplyAdd(survive, eventual[exit], known[first + exit]);
                table[first + exit] = eventual[exit] / residual;
            }
        }

        return table;
    }
}
