namespace Sojourn;

/// <summary>
/// Finds the steps at which far more stays end than on either side, as at a deadline. One precision for all urns would
/// shrink them to the smooth law around them. See docs/methods.md, "Spikes".
/// </summary>
internal static class Spikes
{
    /// <summary>The log prior probability that an urn is a spike.</summary>
    public const double LogPrior = -7;

    private const int Neighbours = 3,
        LeastStays = 10;

    /// <summary>The log likelihood ratio must pay for <see cref="LogPrior"/>, and for one more free hazard.</summary>
    private const double LeastGain = 3 - LogPrior,
        LeastOddsRatio = 4;

    /// <summary>The steps, in rising order. There are none unless enough stays end elsewhere to learn the smooth law from.</summary>
    public static int[] Find(RiskTable risk)
    {
        var steps = new List<int>();
        double elsewhere = risk.EndedStays;
        for (int step = 2; step <= risk.Steps; step++)
        {
            if (risk.Ended(step) >= LeastStays && StandsOut(risk, step, -1) == true && StandsOut(risk, step, +1) != false)
            {
                steps.Add(step);
                elsewhere -= risk.Ended(step);
            }
        }

        return elsewhere >= LeastStays ? [.. steps] : [];
    }

    /// <summary>Compares a step with its neighbours on one side; null if too few stays were at risk there to tell.</summary>
    private static bool? StandsOut(RiskTable risk, int step, int side)
    {
        (double ended, double wentOn, double endedNear, double wentOnNear) = (risk.Ended(step), risk.WentOn(step), 0, 0);
        for (int near = step + side; near >= 1 && Math.Abs(near - step) <= Neighbours; near += side)
        {
            (endedNear, wentOnNear) = (endedNear + risk.Ended(near), wentOnNear + risk.WentOn(near));
        }

        return endedNear + wentOnNear < LeastStays
            ? null
            : ended * wentOnNear >= LeastOddsRatio * endedNear * wentOn
                && (
                    side > 0
                    || LogFit(ended, wentOn) + LogFit(endedNear, wentOnNear) - LogFit(ended + endedNear, wentOn + wentOnNear) > LeastGain
                );
    }

    private static double LogFit(double ended, double wentOn) => Term(ended, ended + wentOn) + Term(wentOn, ended + wentOn);

    private static double Term(double count, double all) => count > 0 ? count * Math.Log(count / all) : 0;
}
