using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>What was learned of one transition, which is what a model file keeps.</summary>
/// <param name="Knot">The knot of the baseline's centring hazard, or null if that may not bend.</param>
/// <param name="Mixture">The posterior of θ: the baseline's hyper-parameters, and then the coefficients.</param>
/// <param name="Factors">The groups' factors at the mean of θ.</param>
internal sealed record LearnedTransition(double? Knot, Mixture Mixture, double[] Factors);
