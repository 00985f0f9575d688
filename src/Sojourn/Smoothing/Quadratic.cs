namespace Sojourn.Smoothing;

/// <summary>A log likelihood near a point, to second order.</summary>
/// <param name="Point">The coefficients at which it was taken.</param>
/// <param name="Gradient">Its gradient there.</param>
/// <param name="Information">Minus its Hessian, as a full square matrix.</param>
internal sealed record Quadratic(double[] Point, double[] Gradient, double[][] Information);
