using System.Runtime.CompilerServices;
using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>The steps of a time axis at which stays were at risk, in bins that each have one row of the design.</summary>
internal sealed class BinnedAxis
{
    private readonly int first;

    // By step from the first: its bin, and how many later steps share that.
    private readonly int[] bins;
    private readonly int[] stepsAlike;

    /// <param name="axis">The axis, or null for one without terms.</param>
    /// <param name="first">The first step.</param>
    /// <param name="last">The last step.</param>
    /// <param name="indexOf">The axis's index of a step, where that is not the step itself.</param>
    public BinnedAxis(TimeAxis? axis, int first, int last, Func<int, int>? indexOf = null)
    {
        this.first = first;
        bins = new int[axis is null ? 0 : Math.Max(0, last - first + 1)];
        stepsAlike = new int[bins.Length];
        List<Entry[]> rows = axis is null ? [[]] : [];
        int offset = 0;
        while (offset < bins.Length)
        {
            int index = indexOf?.Invoke(first + offset) ?? first + offset;
            int end = Math.Min(bins.Length, offset + 1 + (axis!.LastAlike(index) - index));
            Entry[] row = axis.RowAt(index);
            if (rows.Count == 0 || !row.AsSpan().SequenceEqual(rows[^1]))
            {
                rows.Add(row);
            }

            bins.AsSpan(offset..end).Fill(rows.Count - 1);
            offset = end;
        }

        for (offset = bins.Length - 2; offset >= 0; offset--)
        {
            stepsAlike[offset] = bins[offset] == bins[offset + 1] ? stepsAlike[offset + 1] + 1 : 0;
        }

        Rows = [.. rows];
    }

    public Entry[][] Rows { get; }

    /// <summary>The bin of a step. It also shortens a run that starts there to the steps of that bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BinOf(int step, ref int runLength)
    {
        if (bins.Length == 0)
        {
            return 0;
        }

        runLength = Math.Min(runLength, stepsAlike[step - first] + 1);
        return bins[step - first];
    }

    /// <summary>The hazard ratio of each bin.</summary>
    public double[] Ratios(double[] coefficients) => Array.ConvertAll(Rows, row => Math.Exp(Entry.Dot(row, coefficients)));
}
