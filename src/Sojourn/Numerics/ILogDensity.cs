namespace Sojourn.Numerics;

/// <summary>A log density, evaluated at many points in one call so that they can share vector lanes.</summary>
internal interface ILogDensity
{
    /// <summary>The value at each point and, where the array is given, the gradient.</summary>
    double[] Evaluate(double[][] points, double[][]? gradients = null);
}
