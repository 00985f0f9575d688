namespace Sojourn.Numerics;

/// <summary>
/// The lower triangular factor L of a small symmetric matrix L·Lᵀ. Failing to factor is an ordinary outcome here, not an exception.
/// </summary>
internal sealed class Cholesky
{
    /// <summary>Row i holds only its i + 1 entries up to the diagonal.</summary>
    private readonly double[][] lower;

    private Cholesky(double[][] lower) => this.lower = lower;

    /// <summary>log det L, half the log determinant of the matrix.</summary>
    public double LogDeterminant
    {
        get
        {
            double sum = 0;
            for (int i = 0; i < lower.Length; i++)
            {
                sum += Math.Log(lower[i][i]);
            }

            return sum;
        }
    }

    /// <summary>Factors matrix + ridge·I, or gives null where that is not positive definite. Reads the lower triangle.</summary>
    public static Cholesky? TryFactor(double[][] matrix, double ridge = 0)
    {
        var lower = new double[matrix.Length][];
        for (int i = 0; i < matrix.Length; i++)
        {
            lower[i] = new double[i + 1];
            for (int j = 0; j <= i; j++)
            {
                // L[i][j]·L[j][j] = matrix[i][j] − Σ L[i][k]·L[j][k] over k < j.
                bool onDiagonal = i == j;
                double remainder = matrix[i][j] + (onDiagonal ? ridge : 0);
                for (int k = 0; k < j; k++)
                {
                    remainder -= lower[i][k] * lower[j][k];
                }

                if (!double.IsFinite(remainder) || (onDiagonal && remainder <= 0))
                {
                    return null;
                }

                lower[i][j] = onDiagonal ? Math.Sqrt(remainder) : remainder / lower[j][j];
            }
        }

        return new Cholesky(lower);
    }

    /// <summary>A square matrix of zeros.</summary>
    public static double[][] Zeros(int size)
    {
        var matrix = new double[size][];
        for (int i = 0; i < size; i++)
        {
            matrix[i] = new double[size];
        }

        return matrix;
    }

    /// <summary>Replaces x by L·x.</summary>
    public void Multiply(Span<double> x)
    {
        // Row i reads only x[0 … i], so going from the last row to the first overwrites nothing that is still needed.
        for (int i = x.Length - 1; i >= 0; i--)
        {
            double sum = 0;
            for (int k = 0; k <= i; k++)
            {
                sum += lower[i][k] * x[k];
            }

            x[i] = sum;
        }
    }

    /// <summary>Replaces x by (L·Lᵀ)⁻¹·x.</summary>
    public void Solve(Span<double> x)
    {
        // Forward substitution solves L·y = x.
        for (int i = 0; i < x.Length; i++)
        {
            for (int k = 0; k < i; k++)
            {
                x[i] -= lower[i][k] * x[k];
            }

            x[i] /= lower[i][i];
        }

        // Back substitution solves Lᵀ·z = y.
        for (int i = x.Length - 1; i >= 0; i--)
        {
            for (int k = i + 1; k < x.Length; k++)
            {
                x[i] -= lower[k][i] * x[k];
            }

            x[i] /= lower[i][i];
        }
    }

    /// <summary>(L·Lᵀ)⁻¹.</summary>
    public double[][] Inverse()
    {
        double[][] inverse = Zeros(lower.Length);
        for (int i = 0; i < inverse.Length; i++)
        {
            inverse[i][i] = 1;
            Solve(inverse[i]);
        }

        return inverse;
    }
}
