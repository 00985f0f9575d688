namespace Sojourn.Numerics;

/// <summary>The factor L of a small symmetric matrix L·Lᵀ. Failing to factor is an ordinary outcome here, not an exception.</summary>
internal sealed class Cholesky
{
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
                double sum = matrix[i][j] + (i == j ? ridge : 0);
                for (int k = 0; k < j; k++)
                {
                    sum -= lower[i][k] * lower[j][k];
                }

                if (!double.IsFinite(sum) || (i == j && sum <= 0))
                {
                    return null;
                }

                lower[i][j] = i == j ? Math.Sqrt(sum) : sum / lower[j][j];
            }
        }

        return new Cholesky(lower);
    }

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
        for (int i = 0; i < x.Length; i++)
        {
            for (int k = 0; k < i; k++)
            {
                x[i] -= lower[i][k] * x[k];
            }

            x[i] /= lower[i][i];
        }

        for (int i = x.Length - 1; i >= 0; i--)
        {
            for (int k = i + 1; k < x.Length; k++)
            {
                x[i] -= lower[k][i] * x[k];
            }

            x[i] /= lower[i][i];
        }
    }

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
