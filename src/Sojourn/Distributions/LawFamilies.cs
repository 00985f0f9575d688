using MathNet.Numerics;
using Sojourn.Numerics;

namespace Sojourn.Distributions;

internal sealed class GeometricLaw(double p) : HoldingLaw
{
    private readonly double logGoOn = LaneMath.Log1P(-p);

    internal override double LogSurvive(int step) => logGoOn;

    internal override double MeanRemaining(int age) => 1 / p;

    private protected override double LogSurvivalAt(int steps) => steps * logGoOn;
}

/// <summary>Survival exp(−(t / scale)^shape).</summary>
internal sealed class WeibullLaw(double logScale, double shape) : HoldingLaw
{
    internal override double LogSurvive(int step) => LogSurvivalAt(step) * -LaneMath.ExpM1(shape * LaneMath.Log1P(-1.0 / step));

    internal override double MeanRemaining(int age)
    {
        const int SummedSteps = 4096;
        double sum = 0,
            survival = 1;
        for (int step = age + 1; step <= age + SummedSteps && survival > 1e-18; step++)
        {
            sum += survival;
            survival *= Math.Exp(LogSurvive(step));
        }

        return survival > 1e-18
            ? sum + (survival * WeibullTail.MeanRemaining([new WeibullHazard(logScale, shape)], age + SummedSteps, [0]))
            : sum;
    }

    private protected override double LogSurvivalAt(int steps) => -Math.Exp(Math.Min(700, shape * (Math.Log(steps) - logScale)));
}

internal sealed class TableLaw : HoldingLaw
{
    private readonly double[] weights;

    // beyond[t] is the weight of lengths above t.
    private readonly double[] beyond;

    public TableLaw(double[] weights)
    {
        this.weights = weights;
        beyond = new double[weights.Length + 1];
        for (int t = weights.Length - 1; t >= 0; t--)
        {
            beyond[t] = beyond[t + 1] + weights[t];
        }
    }

    internal override double LogSurvive(int step) =>
        step >= weights.Length || beyond[step] == 0 ? double.NegativeInfinity : -LaneMath.Log1P(weights[step - 1] / beyond[step]);

    private protected override double LogSurvivalAt(int steps) => Math.Log(beyond[Math.Min(steps, weights.Length)] / beyond[0]);
}

/// <summary>One step plus a count X. Where P(X ≥ x) underflows, it is summed in logs from the ratios of successive masses.</summary>
internal abstract class ShiftedCountLaw : HoldingLaw
{
    internal override double LogSurvive(int step)
    {
        double hazard = Math.Exp(LogMass(step - 1) - LogSurvival(step - 1));
        return hazard < 0.5 ? LaneMath.Log1P(-hazard) : base.LogSurvive(step);
    }

    private protected abstract double LogMass(int x);

    /// <summary>P(X = x + 1) / P(X = x).</summary>
    private protected abstract double Ratio(double x);

    private protected abstract double AtLeast(int x);

    private protected override double LogSurvivalAt(int steps)
    {
        double logMass = LogMass(steps);
        if (logMass > -500 || Ratio(steps) >= 1)
        {
            return Math.Log(Math.Min(1, AtLeast(steps)));
        }

        double sum = 0;
        for (double term = 1, x = steps; term > 1e-17 * sum; term *= Ratio(x++))
        {
            sum += term;
        }

        return logMass + Math.Log(sum);
    }
}

internal sealed class PoissonLaw(double lambda) : ShiftedCountLaw
{
    private protected override double LogMass(int x) => (x * Math.Log(lambda)) - lambda - SpecialFunctions.GammaLn(x + 1.0);

    private protected override double Ratio(double x) => lambda / (x + 1);

    private protected override double AtLeast(int x) => SpecialFunctions.GammaLowerRegularized(x, lambda);
}

internal sealed class NegativeBinomialLaw(double r, double p) : ShiftedCountLaw
{
    private protected override double LogMass(int x) =>
        RisingFactorial.Log(r, x) - SpecialFunctions.GammaLn(x + 1.0) + (r * Math.Log(p)) + (x * LaneMath.Log1P(-p));

    private protected override double Ratio(double x) => (1 - p) * (r + x) / (x + 1);

    private protected override double AtLeast(int x) => SpecialFunctions.BetaRegularized(x, r, 1 - p);
}
