using Sojourn.Numerics;

namespace Sojourn.Models.Urns;

/// <summary>An urn that gains a ball of each colour that is drawn from it.</summary>
internal static class PolyaUrn
{
    /// <summary>The log probability of one sequence of draws, which is Π mⱼ⁽ⁿʲ⁾/(Σmⱼ)⁽Σⁿʲ⁾ in rising factorials.</summary>
    /// <param name="masses">The balls mⱼ of each colour with which the urn starts.</param>
    /// <param name="counts">The number of times nⱼ that each colour was drawn.</param>
    public static double LogProbability(double[] masses, double[] counts)
    {
        double logProbability = -RisingFactorial.Log(masses.Sum(), counts.Sum());
        for (int colour = 0; colour < masses.Length; colour++)
        {
            logProbability += RisingFactorial.Log(masses[colour], counts[colour]);
        }

        return logProbability;
    }
}
