using System.Runtime.CompilerServices;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>Log hazard ratios per standard deviation of a term.</summary>
internal static class Coefficients
{
    /// <summary>Their prior is Student's t with three degrees of freedom: it calms noise, and its tails let a real effect through.</summary>
    private const double Scale = 0.25;

    /// <summary>No subject's hazard is further than this from the average one's, in logs.</summary>
    private const double MaxLogRatio = 30;

    public static double LogDensity(ReadOnlySpan<double> beta, Span<double> slopes)
    {
        double log = beta.Length * Math.Log(2 / (Math.PI * Math.Sqrt(3) * Scale));
        for (int term = 0; term < beta.Length; term++)
        {
            log -= 2 * Math.Log(1 + (beta[term] * beta[term] / (3 * Scale * Scale)));
            slopes[term] = -4 * beta[term] / ((3 * Scale * Scale) + (beta[term] * beta[term]));
        }

        return log;
    }

    /// <summary>exp(β·x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Ratio<V>(ReadOnlySpan<V> beta, ReadOnlySpan<double> terms)
        where V : unmanaged, ILanes<V>
    {
        V log = default;
        for (int term = 0; term < terms.Length; term++)
        {
            log = V.MultiplyAdd(beta[term], terms[term], log);
        }

        return V.Exp(V.Min(V.Max(log, -MaxLogRatio), MaxLogRatio));
    }

    public static double Ratio(ReadOnlySpan<double> beta, ReadOnlySpan<double> terms) =>
        Ratio(System.Runtime.InteropServices.MemoryMarshal.Cast<double, Scalar>(beta), terms).Value;
}
