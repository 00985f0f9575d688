using Sojourn.Numerics;
using Sojourn.Smoothing;

namespace Sojourn.Models.Panel;

/// <summary>The factors of a transition's intensity, from a block of coefficients in each lane.</summary>
internal static class Intensity
{
    // These bounds keep every transition and every survival possible, whatever the coefficients are.
    private const double MaxLogFactor = 30;
    private const double MaxIntensity = 30;

    /// <summary>The exponential of an offset plus a row's terms.</summary>
    public static V Factor<V>(V offset, Entry[] row, ReadOnlySpan<V> block)
        where V : unmanaged, ILanes<V>
    {
        foreach (Entry entry in row)
        {
            offset = V.MultiplyAdd(block[entry.Column], entry.Value, offset);
        }

        return V.Exp(V.Min(V.Max(offset, -MaxLogFactor), MaxLogFactor));
    }

    public static V Of<V>(V baseline, V ratio)
        where V : unmanaged, ILanes<V> => V.Min(baseline * ratio, MaxIntensity);
}
