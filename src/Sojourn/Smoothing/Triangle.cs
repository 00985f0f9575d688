using Sojourn.Numerics;

namespace Sojourn.Smoothing;

/// <summary>The lower triangular Cholesky factor L of a large symmetric matrix A = L·Lᵀ. Row i has i + 1 entries.</summary>
/// <remarks><see cref="Cholesky"/> serves the small matrices, whose rounding the answers of saved models depend on.</remarks>
internal sealed class Triangle(double[][] rows)
{
    /// <summary>A pivot that rounding has taken below this share of its diagonal entry is raised to it.</summary>
    private const double MinRelativePivot = 1e-13;

    public double[][] Rows => rows;

    public double HalfLogDeterminant => rows.Sum(row => Math.Log(row[^1]));

    /// <summary>The lower triangle of a square matrix of zeros.</summary>
    public static double[][] Zeros(int size) => [.. Enumerable.Range(1, size).Select(length => new double[length])];

    /// <summary>Factors a positive definite matrix, given as its lower triangle, in place.</summary>
    public static Triangle Factor(double[][] lower)
    {
        for (int i = 0; i < lower.Length; i++)
        {
            double[] row = lower[i];
            for (int j = 0; j < i; j++)
            {
                row[j] = (row[j] - Dense.Dot(row.AsSpan(0, j), lower[j])) / lower[j][j];
            }

            double pivot = row[i] - Dense.Dot(row.AsSpan(0, i), row);
            row[i] = Math.Sqrt(Math.Max(pivot, MinRelativePivot * Math.Abs(row[i])));
        }

        return new Triangle(lower);
    }

    /// <summary>Replaces b by the solution of A·x = b.</summary>
    public void Solve(Span<double> b)
    {
        SolveLower(b, first: 0);
        for (int i = rows.Length - 1; i >= 0; i--)
        {
            b[i] /= rows[i][i];
            Dense.AddScaled(-b[i], rows[i].AsSpan(0, i), b);
        }
    }

    /// <summary>Replaces b, whose entries before the first given are zero, by the solution of L·x = b.</summary>
    public void SolveLower(Span<double> b, int first)
    {
        for (int i = first; i < rows.Length; i++)
        {
            b[i] = (b[i] - Dense.Dot(b[first..i], rows[i].AsSpan(first))) / rows[i][i];
        }
    }

    /// <summary>The columns of L⁻¹, each at full length. An entry of A⁻¹ is the dot product of two of them.</summary>
    public double[][] InverseColumns()
    {
        double[][] columns = new double[rows.Length][];
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = new double[rows.Length];
            columns[i][i] = 1;
            SolveLower(columns[i], first: i);
        }

        return columns;
    }
}
