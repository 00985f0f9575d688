using Sojourn.Numerics;

namespace Sojourn.Distributions;

/// <summary>The survival exp(−H(t)), with the cumulative hazard H(t) = (t/scale)^shape.</summary>
internal sealed class WeibullDistribution(double logScale, double shape) : HoldingLaw
{
    /// <summary>A mean adds this many terms one by one, and leaves the rest to <see cref="WeibullTail"/>.</summary>
    private const int SummedSteps = 4096;

    /// <summary>Keeps the cumulative hazard finite.</summary>
    private const double MaxLogCumulative = 700;

    internal override double LogSurvive(int step)
    {
        // H(t) − H(t − 1) = H(t)·(1 − (1 − 1/t)^shape), which loses no digits to cancellation.
        double addedShare = -LaneMath.ExpM1(shape * LaneMath.Log1P(-1.0 / step));
        return LogSurvivalAt(step) * addedShare;
    }

    internal override double MeanRemaining(int age)
    {
        int lastSummed = age + SummedSteps;
        double sum = 0;
        double survival = 1;
        for (int step = age + 1; step <= lastSummed; step++)
        {
            sum += survival;
            survival *= Math.Exp(LogSurvive(step));
            if (survival <= NegligibleSurvival)
            {
                return sum;
            }
        }

        double tail = WeibullTail.MeanRemaining([new WeibullHazard(logScale, shape)], lastSummed, shares: [0]);
        return sum + (survival * tail);
    }

    private protected override double LogSurvivalAt(int steps)
    {
        double logCumulative = shape * (Math.Log(steps) - logScale);
        return -Math.Exp(Math.Min(MaxLogCumulative, logCumulative));
    }
}
