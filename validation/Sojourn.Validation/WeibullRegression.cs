using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Sojourn.Validation;

/// <summary>A rival: discrete Weibull stays with proportional hazards, fitted by maximum likelihood.</summary>
internal sealed class WeibullRegression
{
    private readonly Vector<double> best;

    public WeibullRegression((int Steps, bool Ended, double[] X)[] stays) =>
        best = FindMinimum.OfFunction(
            theta =>
                -stays.Sum(stay =>
                    Math.Log(
                        Math.Max(
                            1e-300,
                            stay.Ended
                                ? Survival(theta, stay.Steps - 1, stay.X) - Survival(theta, stay.Steps, stay.X)
                                : Survival(theta, stay.Steps, stay.X)
                        )
                    )
                ),
            CreateVector.DenseOfArray([Math.Log(stays.Average(stay => stay.Steps)), 0.2, .. stays[0].X.Select(_ => 0.2)]),
            tolerance: 1e-8,
            maxIterations: 10_000
        );

    public double Survival(int step, double[] x) => Survival(best, step, x);

    private static double Survival(Vector<double> theta, int step, double[] x) =>
        Math.Exp(-Math.Pow(step / Math.Exp(theta[0]), Math.Exp(theta[1])) * Math.Exp(x.Select((value, i) => value * theta[2 + i]).Sum()));
}
