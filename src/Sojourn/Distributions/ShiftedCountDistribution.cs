using Sojourn.Numerics;

namespace Sojourn.Distributions;

/// <summary>One step plus a count X on 0, 1, 2, … So a stay outlasts t steps with probability P(X ≥ t).</summary>
internal abstract class ShiftedCountDistribution : HoldingLaw
{
    /// <summary>At or below this log probability, <see cref="AtLeast"/> is close to underflow in the upper tail.</summary>
    private const double FarTailLogMass = -500;

    internal override double LogSurvive(int step)
    {
        // A small hazard is accurate as a ratio of probabilities, and a large one as a difference of log survivals.
        double hazard = Math.Exp(LogMass(step - 1) - LogSurvival(step - 1));
        return hazard < 0.5 ? LaneMath.Log1P(-hazard) : base.LogSurvive(step);
    }

    /// <summary>log P(X = count).</summary>
    private protected abstract double LogMass(int count);

    /// <summary>P(X = count + 1) / P(X = count).</summary>
    private protected abstract double NextMassRatio(double count);

    /// <summary>P(X ≥ count), for a count of at least 1.</summary>
    private protected abstract double AtLeast(int count);

    private protected override double LogSurvivalAt(int steps)
    {
        double logMass = LogMass(steps);
        if (logMass > FarTailLogMass || NextMassRatio(steps) >= 1)
        {
            return Math.Log(Math.Min(1, AtLeast(steps)));
        }

        // Far beyond the mode, the tail is summed relative to its first term, and that term stays a logarithm.
        double relativeTail = 0;
        double term = 1;
        double count = steps;
        while (term > NegligibleShare * relativeTail)
        {
            relativeTail += term;
            term *= NextMassRatio(count);
            count++;
        }

        return logMass + Math.Log(relativeTail);
    }
}
