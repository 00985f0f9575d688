namespace Sojourn.Numerics;

/// <summary>The peak of a log density, and the normal distribution that has the same curvature there.</summary>
/// <param name="Point">Where the peak is.</param>
/// <param name="Value">The log density there.</param>
/// <param name="Covariance">The inverse of the curvature, which is the negative Hessian.</param>
/// <param name="HalfLogDeterminant">Half the log determinant of the curvature.</param>
internal sealed record Mode(double[] Point, double Value, double[][] Covariance, double HalfLogDeterminant)
{
    /// <summary>The Laplace approximation to the logarithm of the density's integral.</summary>
    public double LogIntegral => Value + (Point.Length * Math.Log(Math.Tau) / 2) - HalfLogDeterminant;
}
