using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>The coefficients β, which are log hazard ratios per unit of a scaled term.</summary>
internal static class Coefficients
{
    /// <summary>No subject's log hazard is further than this from the average subject's.</summary>
    public const double MaxLogRatio = 30;

    private const double PriorScale = 0.25;

    /// <summary>
    /// The log prior density. Each coefficient has Student's t distribution with three degrees of freedom, which shrinks noise while
    /// its tails let a real effect through. With the scale σ, that density is 2/(π·√3·σ)·(1 + β²/(3σ²))⁻².
    /// </summary>
    /// <param name="beta">The coefficients.</param>
    /// <param name="slopes">Receives the gradient.</param>
    public static double LogPrior(ReadOnlySpan<double> beta, Span<double> slopes)
    {
        const double ThreeScalesSquared = 3 * PriorScale * PriorScale;
        double logDensity = beta.Length * Math.Log(2 / (Math.PI * Math.Sqrt(3) * PriorScale));
        for (int term = 0; term < beta.Length; term++)
        {
            double square = beta[term] * beta[term];
            logDensity -= 2 * Math.Log(1 + (square / ThreeScalesSquared));
            slopes[term] = -4 * beta[term] / (ThreeScalesSquared + square);
        }

        return logDensity;
    }

    /// <summary>exp(β·x), with a β in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V HazardRatio<V>(ReadOnlySpan<V> beta, ReadOnlySpan<double> terms)
        where V : unmanaged, ILanes<V>
    {
        V logRatio = default;
        for (int term = 0; term < terms.Length; term++)
        {
            logRatio = V.MultiplyAdd(beta[term], terms[term], logRatio);
        }

        return V.Exp(V.Min(V.Max(logRatio, -MaxLogRatio), MaxLogRatio));
    }

    /// <summary>exp(β·x).</summary>
    public static double HazardRatio(ReadOnlySpan<double> beta, ReadOnlySpan<double> terms) =>
        HazardRatio(MemoryMarshal.Cast<double, Scalar>(beta), terms).Value;
}
