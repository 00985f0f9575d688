using MathNet.Numerics;

namespace Sojourn.Models.Context;

/// <summary>How far subjects differ in one transition: their factors are gamma with mean 1 and shape α.</summary>
/// <param name="Shape">α at the mode of its posterior.</param>
/// <param name="LogShapeError">The posterior standard deviation of log α.</param>
internal sealed record FrailtySpread(double Shape, double LogShapeError)
{
    /// <summary>The search starts from factors with a standard deviation of 0.5.</summary>
    public static readonly FrailtySpread Initial = new(4, PriorDeviation);

    // The normal prior of log α. The factors' standard deviation is then log-normal around 0.3, as that of groups is.
    private const double PriorMean = 2.4;
    private const double PriorDeviation = 2;

    private const double MinLogShape = -2;
    private const double MaxLogShape = 7;

    /// <summary>The spacing of the differences that stand for derivatives.</summary>
    private const double Spacing = 0.1;

    private const double SettledLogShape = 0.05;
    private const int MaxSteps = 8;

    public bool IsNear(FrailtySpread other) => Math.Abs(Math.Log(Shape / other.Shape)) < SettledLogShape;

    /// <summary>The likeliest spread, by Newton's method in log α from this one.</summary>
    /// <param name="totals">The subjects.</param>
    /// <param name="logEvidence">Receives the log Bayes factor for that spread against none.</param>
    public FrailtySpread Settle(SubjectTotal[] totals, out double logEvidence)
    {
        FrailtySpread before = this;
        FrailtySpread after = Improve(totals, out logEvidence);
        for (int step = 1; step < MaxSteps && !after.IsNear(before); step++)
        {
            before = after;
            after = before.Improve(totals, out logEvidence);
        }

        return after;
    }

    private FrailtySpread Improve(SubjectTotal[] totals, out double logEvidence)
    {
        double logShape = Math.Log(Shape);
        double below = LogPosterior(totals, logShape - Spacing);
        double here = LogPosterior(totals, logShape);
        double above = LogPosterior(totals, logShape + Spacing);
        double curvature = Math.Max(((2 * here) - below - above) / (Spacing * Spacing), 1 / (PriorDeviation * PriorDeviation));
        double step = Math.Clamp((above - below) / (2 * Spacing) / curvature, -1, 1);
        double error = 1 / Math.Sqrt(curvature);
        logEvidence = here + (curvature * step * step / 2) + Math.Log(error / PriorDeviation);
        return new FrailtySpread(Math.Exp(Math.Clamp(logShape + step, MinLogShape, MaxLogShape)), error);
    }

    /// <summary>The log likelihood with the factors integrated out, less that with none, and the log prior up to a constant.</summary>
    private static double LogPosterior(SubjectTotal[] totals, double logShape)
    {
        double shape = Math.Exp(logShape);
        double logGammaOfShape = SpecialFunctions.GammaLn(shape);
        double sum = -Math.Pow((logShape - PriorMean) / PriorDeviation, 2) / 2;
        foreach ((double observed, double expected, double weight) in totals)
        {
            double rising = observed is 0 or 1 ? observed * logShape : SpecialFunctions.GammaLn(shape + observed) - logGammaOfShape;
            sum += weight * (rising + (shape * logShape) - ((shape + observed) * Math.Log(shape + expected)) + expected);
        }

        return sum;
    }
}
