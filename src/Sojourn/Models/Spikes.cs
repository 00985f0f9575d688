using Sojourn.Data;

namespace Sojourn.Models;

/// <summary>
/// Finds the steps at which far more stays end than on either side, as at a deadline. One precision for all urns would
/// shrink them toward the smooth distribution around them. See docs/methods.md, "Spikes".
/// </summary>
internal static class Spikes
{
    /// <summary>The log prior probability that an urn is a spike.</summary>
    public const double LogPrior = -7;

    /// <summary>A step is compared with this many steps on each side.</summary>
    private const int Neighbours = 3;

    /// <summary>The fewest stays on which a spike, a comparison or the smooth distribution may rest.</summary>
    private const int MinStays = 10;

    private const double MinOddsRatio = 4;

    /// <summary>The log likelihood ratio must pay for one more free hazard, and for <see cref="LogPrior"/>.</summary>
    private const double MinLogLikelihoodGain = 3 - LogPrior;

    /// <summary>The steps to take as spikes. There are none unless enough stays end elsewhere to learn the smooth part from.</summary>
    public static int[] Find(RiskTable risk)
    {
        int[] steps = StandingOut(risk);
        double endedElsewhere = risk.EndedStays - steps.Sum(risk.Ended);
        return endedElsewhere >= MinStays ? steps : [];
    }

    /// <summary>The steps that stand out, in rising order. The first step has no steps before it, and so never does.</summary>
    public static int[] StandingOut(RiskTable risk)
    {
        var steps = new List<int>();
        for (int step = 2; step <= risk.LongestStay; step++)
        {
            if (risk.Ended(step) >= MinStays && StandsOut(risk, step))
            {
                steps.Add(step);
            }
        }

        return [.. steps];
    }

    private static bool StandsOut(RiskTable risk, int step)
    {
        Outcomes here = OutcomesOver(risk, step, step);
        Outcomes before = OutcomesOver(risk, step - Neighbours, step - 1);
        if (before.AtRisk < MinStays || !here.HasFarHigherOddsThan(before))
        {
            return false;
        }

        // After a strict deadline too few stays are left for a comparison.
        Outcomes after = OutcomesOver(risk, step + 1, step + Neighbours);
        if (after.AtRisk >= MinStays && !here.HasFarHigherOddsThan(after))
        {
            return false;
        }

        var pooled = new Outcomes(here.Ended + before.Ended, here.Survived + before.Survived);
        return here.MaxLogLikelihood + before.MaxLogLikelihood - pooled.MaxLogLikelihood > MinLogLikelihoodGain;
    }

    private static Outcomes OutcomesOver(RiskTable risk, int first, int last)
    {
        double ended = 0;
        double survived = 0;
        for (int step = Math.Max(1, first); step <= last; step++)
        {
            ended += risk.Ended(step);
            survived += risk.Survived(step);
        }

        return new Outcomes(ended, survived);
    }

    /// <summary>What became of the stays at risk, summed over some steps.</summary>
    private readonly record struct Outcomes(double Ended, double Survived)
    {
        public double AtRisk => Ended + Survived;

        /// <summary>The log likelihood at the hazard Ended/AtRisk.</summary>
        public double MaxLogLikelihood => LogLikelihoodOf(Ended) + LogLikelihoodOf(Survived);

        /// <summary>The odds of ending are cross-multiplied, for either count of survivors may be zero.</summary>
        public bool HasFarHigherOddsThan(Outcomes other) => Ended * other.Survived >= MinOddsRatio * other.Ended * Survived;

        private double LogLikelihoodOf(double count) => count > 0 ? count * Math.Log(count / AtRisk) : 0;
    }
}
