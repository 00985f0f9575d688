using System.Diagnostics.CodeAnalysis;
using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>What was learned of one transition: the normal posterior of its used coefficients, and how subjects and periods vary.</summary>
internal sealed class TransitionPosterior
{
    private readonly HashSet<int> used;

    /// <param name="design">The state's terms.</param>
    /// <param name="columns">The columns of the terms that are used.</param>
    /// <param name="means">Their means.</param>
    /// <param name="factor">The Cholesky factor of their covariance. It is rounded in place, as a model file keeps it.</param>
    public TransitionPosterior(StateDesign design, int[] columns, double[] means, Triangle factor)
    {
        Design = design;
        Columns = columns;
        Factor = factor;
        used = [.. columns];
        foreach (double[] row in factor.Rows)
        {
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = (float)row[i];
            }
        }

        Means = new double[design.Terms.ColumnCount];
        foreach ((int column, double mean) in columns.Zip(means))
        {
            Means[column] = mean;
        }
    }

    public StateDesign Design { get; }

    public int[] Columns { get; }

    /// <summary>The mean of every coefficient, which is zero for a term that is not used.</summary>
    public double[] Means { get; }

    public Triangle Factor { get; }

    /// <summary>How far subjects differ, or null if they have no factors of their own.</summary>
    public required FrailtySpread? Frailty { get; init; }

    /// <summary>The standard deviation of a new group's effect.</summary>
    public required double GroupScale { get; init; }

    /// <summary>Whether its shocks were left out for being too large.</summary>
    public required bool ComesInBatches { get; init; }

    public required Innovations? Drift { get; init; }

    public required Innovations? Shocks { get; init; }

    public bool Uses([NotNullWhen(true)] PenalisedTerm? term) => term is { Count: > 0 } && used.Contains(term.First);
}
