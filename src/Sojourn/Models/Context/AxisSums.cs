using System.Runtime.CompilerServices;
using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>A weighted sum of rows of the design. It adds up the weights bin by bin, and only then multiplies by the bins' rows.</summary>
internal sealed class AxisSums(PieceTable table)
{
    private readonly BinSums ages = new(table.Ages);
    private readonly BinSums clocks = new(table.Clocks);
    private readonly BinSums dates = new(table.Dates);
    private double[] columns = new double[table.Design.Terms.ColumnCount];
    private double ofPiece;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in StepRun run, double weight)
    {
        ages.Add(run.Age, weight);
        clocks.Add(run.Clock, weight);
        dates.Add(run.Date, weight);
        ofPiece += weight;
    }

    /// <summary>Says whose runs those added since the last call were.</summary>
    public void EndPiece(int piece)
    {
        Entry.AddScaled(ofPiece, table.RowOf(piece), columns);
        ofPiece = 0;
    }

    /// <summary>The sum by column. The next sum starts from zero.</summary>
    public double[] TakeColumns()
    {
        double[] sums = columns;
        ages.MoveTo(sums);
        clocks.MoveTo(sums);
        dates.MoveTo(sums);
        columns = new double[sums.Length];
        return sums;
    }

    private sealed class BinSums(BinnedAxis axis)
    {
        private readonly double[] sums = new double[axis.Rows.Length];

        // One subject touches only a few neighbouring bins.
        private int lowest = int.MaxValue;
        private int highest = -1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int bin, double weight)
        {
            sums[bin] += weight;
            lowest = Math.Min(lowest, bin);
            highest = Math.Max(highest, bin);
        }

        public void MoveTo(double[] byColumn)
        {
            for (int bin = lowest; bin <= highest; bin++)
            {
                Entry.AddScaled(sums[bin], axis.Rows[bin], byColumn);
                sums[bin] = 0;
            }

            lowest = int.MaxValue;
            highest = -1;
        }
    }
}
