using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Sojourn.Validation;

/// <summary>A rival: discrete Weibull stays with proportional hazards in X and Z, fitted by maximum likelihood.</summary>
internal sealed class WeibullRegression
{
    /// <summary>Keeps the log likelihood finite at any point that the search may try.</summary>
    private const double MinProbability = 1e-300;

    /// <summary>The log scale, the log shape, and the log hazard ratios of X and Z.</summary>
    private readonly Vector<double> estimate;

    public WeibullRegression(StayRow[] stays)
    {
        double logMeanDuration = Math.Log(stays.Average(stay => stay.Duration));
        Vector<double> start = CreateVector.DenseOfArray([logMeanDuration, 0.2, 0.2, 0.2]);
        double NegativeLogLikelihood(Vector<double> parameters) => -stays.Sum(stay => LogLikelihood(parameters, stay));
        estimate = FindMinimum.OfFunction(NegativeLogLikelihood, start, tolerance: 1e-8, maxIterations: 10_000);
    }

    public double Survival(int step, double x, double z) => Survival(estimate, step, x, z);

    private static double LogLikelihood(Vector<double> parameters, StayRow stay)
    {
        double outlasts = Survival(parameters, stay.Duration, stay.X, stay.Z);
        bool isCensored = stay.Next is null;
        double probability = isCensored ? outlasts : Survival(parameters, stay.Duration - 1, stay.X, stay.Z) - outlasts;
        return Math.Log(Math.Max(MinProbability, probability));
    }

    private static double Survival(Vector<double> parameters, int step, double x, double z)
    {
        double scale = Math.Exp(parameters[0]);
        double shape = Math.Exp(parameters[1]);
        double hazardRatio = Math.Exp((x * parameters[2]) + (z * parameters[3]));
        return Math.Exp(-Math.Pow(step / scale, shape) * hazardRatio);
    }
}
