using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Diagnostics;
using Sojourn.Numerics;
using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>
/// The information Σ w·x·xᵀ over the steps at risk, where x is a step's row of the design. A step adds only to tables by bin: of the
/// subject's entries, and of the bins of the other axes. The tables are multiplied by the bins' rows once, at the end.
/// </summary>
internal sealed class InformationSum
{
    private readonly PieceTable table;
    private readonly int subjectColumns;
    private readonly BinnedAxis[] axes;

    /// <summary>Only entries on or below the diagonal are right until the end.</summary>
    private readonly double[][] matrix;

    // By axis and bin: the weighted sum of the subject's entries, then the weight shared with each bin of each earlier axis, and
    // last the bin's own weight.
    private readonly double[][] tables;
    private readonly int[] widths;

    /// <summary>The weighted sum of the rows of the subject in hand; null where subjects have no factors.</summary>
    private readonly AxisSums? ofSubject;

    private readonly double[] subjectRow;
    private double pieceWeight;
    private double subjectWeight;

    public InformationSum(PieceTable table, bool hasFrailty)
    {
        this.table = table;
        subjectColumns = table.Design.SubjectColumns;
        subjectRow = new double[subjectColumns];
        axes = [table.Ages, table.Clocks, table.Dates];
        widths = [.. axes.Select((_, axis) => subjectColumns + axes.Take(axis).Sum(earlier => earlier.Rows.Length) + 1)];
        double cells = axes.Zip(widths, (axis, width) => (double)axis.Rows.Length * width).Sum();
        Limits.RequireMemory(sizeof(double) * cells, "Fitting the calendar", $"Use a larger {Option.Step}.");
        tables = [.. axes.Zip(widths, (axis, width) => new double[axis.Rows.Length * width])];

        int size = table.Design.Terms.ColumnCount;
        matrix = [.. Enumerable.Range(0, size).Select(_ => new double[size])];
        ofSubject = hasFrailty ? new AxisSums(table) : null;
    }

    public void BeginPiece(int piece)
    {
        Array.Clear(subjectRow);
        Entry.AddScaled(1, table.RowOf(piece), subjectRow);
        pieceWeight = 0;
    }

    public void Add(in StepRun run, double weight)
    {
        pieceWeight += weight;
        AddToBin(axis: 0, run.Age, weight);
        AddToBin(axis: 1, run.Clock, weight)[run.Age] += weight;
        Span<double> ofDate = AddToBin(axis: 2, run.Date, weight);
        ofDate[run.Age] += weight;
        ofDate[table.Ages.Rows.Length + run.Clock] += weight;
        ofSubject?.Add(run, weight);
    }

    public void EndPiece(int piece)
    {
        foreach (Entry entry in table.RowOf(piece))
        {
            Dense.AddScaled(pieceWeight * entry.Value, subjectRow, matrix[entry.Column]);
        }

        subjectWeight += pieceWeight;
        ofSubject?.EndPiece(piece);
    }

    /// <summary>Takes out what the subject's own factor could explain as well: the Schur complement of its diagonal entry.</summary>
    /// <param name="priorCurvature">The curvature of that factor's log prior.</param>
    public void EndSubject(double priorCurvature)
    {
        double[] sums = ofSubject!.TakeColumns();
        double factor = -1 / (subjectWeight + priorCurvature);
        for (int column = 0; column < sums.Length; column++)
        {
            if (sums[column] != 0)
            {
                Dense.AddScaled(factor * sums[column], sums.AsSpan(0, column + 1), matrix[column]);
            }
        }

        subjectWeight = 0;
    }

    public double[][] ToMatrix()
    {
        for (int axis = 0; axis < axes.Length; axis++)
        {
            AddAxis(axis);
        }

        for (int row = 0; row < matrix.Length; row++)
        {
            for (int column = 0; column < row; column++)
            {
                matrix[column][row] = matrix[row][column];
            }
        }

        return matrix;
    }

    /// <returns>The bin's weights shared with the bins of earlier axes.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> AddToBin(int axis, int bin, double weight)
    {
        Span<double> sums = tables[axis].AsSpan(bin * widths[axis], widths[axis]);
        Dense.AddScaled(weight, subjectRow, sums);
        sums[^1] += weight;
        return sums[subjectColumns..];
    }

    private void AddAxis(int axis)
    {
        var byColumn = new Dictionary<int, double[]>();
        foreach ((int bin, Entry[] row) in axes[axis].Rows.Index())
        {
            ReadOnlySpan<double> sums = tables[axis].AsSpan(bin * widths[axis], widths[axis]);
            foreach (Entry entry in sums[^1] == 0 ? [] : row)
            {
                ref double[]? ofColumn = ref CollectionsMarshal.GetValueRefOrAddDefault(byColumn, entry.Column, out _);
                ofColumn ??= new double[sums.Length];
                Dense.AddScaled(entry.Value, sums, ofColumn);
                Entry.AddScaled(entry.Value * sums[^1], row, matrix[entry.Column]);
            }
        }

        Entry[][] earlierRows = [.. axes.Take(axis).SelectMany(earlier => earlier.Rows)];
        foreach ((int column, double[] sums) in byColumn)
        {
            Dense.AddScaled(1, sums.AsSpan(0, subjectColumns), matrix[column]);
            for (int bin = 0; bin < earlierRows.Length; bin++)
            {
                Entry.AddScaled(sums[subjectColumns + bin], earlierRows[bin], matrix[column]);
            }
        }
    }
}
