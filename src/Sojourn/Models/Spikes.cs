using Sojourn.Data;

namespace Sojourn.Models;

/// <summary>
/// Finds the steps at which far more stays end than on either side, as at a deadline. One precision for all urns would
/// shrink them to the smooth law around them. See docs/methods.md, "Spikes".
/// </summary>
internal static class Spikes
{
    /// <summary>The log prior probability that an urn is a spike.</summary>
    public const double LogPrior = -7;

    private const int Neighbours = 3,
        MinStays = 10;

    /// <summary>The log likelihood ratio must pay for <see cref="LogPrior"/>, and for one more free hazard.</summary>
    private const double MinGain = 3 - LogPrior,
        MinOddsRatio = 4;

    /// <summary>The steps to take as spikes. There are none unless enough stays end elsewhere to learn the smooth law from.</summary>
    public static int[] Find(RiskTable risk) =>
        StandingOut(risk) is var steps && risk.EndedStays - steps.Sum(risk.Ended) >= MinStays ? steps : [];

    /// <summary>The steps that stand out, in rising order.</summary>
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
        (Outcomes own, Outcomes before, Outcomes after) = (
            Over(risk, step, step),
            Over(risk, step - Neighbours, step - 1),
            Over(risk, step + 1, step + Neighbours)
        );
        var pooled = new Outcomes(own.Ended + before.Ended, own.WentOn + before.WentOn);
        return before.AtRisk >= MinStays
            && own.FarExceeds(before)
            && (after.AtRisk < MinStays || own.FarExceeds(after))
            && own.LogFit + before.LogFit - pooled.LogFit > MinGain;
    }

    private static Outcomes Over(RiskTable risk, int first, int last)
    {
        Outcomes sum = default;
        for (int step = Math.Max(1, first); step <= last; step++)
        {
            sum = new Outcomes(sum.Ended + risk.Ended(step), sum.WentOn + risk.Survived(step));
        }

        return sum;
    }

    private readonly record struct Outcomes(double Ended, double WentOn)
    {
        public double AtRisk => Ended + WentOn;

        /// <summary>The log likelihood at their own hazard.</summary>
        public double LogFit => Term(Ended) + Term(WentOn);

        public bool FarExceeds(Outcomes other) => Ended * other.WentOn >= MinOddsRatio * other.Ended * WentOn;

        private double Term(double count) => count > 0 ? count * Math.Log(count / AtRisk) : 0;
    }
}
