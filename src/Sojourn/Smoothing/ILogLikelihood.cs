namespace Sojourn.Smoothing;

/// <summary>A log likelihood of the coefficients of some penalised terms.</summary>
internal interface ILogLikelihood
{
    /// <summary>Its value at a point, to which the two derivatives then refer.</summary>
    double MoveTo(double[] coefficients);

    double[] Gradient();

    /// <summary>Minus the Hessian, or a positive semi-definite matrix near it.</summary>
    double[][] Information();
}
