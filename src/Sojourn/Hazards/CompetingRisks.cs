using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>Turns the intensities of a step's exits into their probabilities.</summary>
internal static class CompetingRisks
{
    /// <summary>A total intensity starts from this, so that it can be divided by.</summary>
    public const double MinIntensity = 1e-200;

    /// <summary>Replaces each exit's intensity by its share of 1 − exp(−total), and returns the survival exp(−total).</summary>
    public static V ToHazards<V>(Span<V> intensities)
        where V : unmanaged, ILanes<V>
    {
        V total = MinIntensity;
        foreach (ref V intensity in intensities)
        {
            intensity = intensity.FlushBelow(Underflow.Tiny);
            total += intensity;
        }

        V hazardPerIntensity = -LaneMath.ExpM1(-total) / total;
        foreach (ref V intensity in intensities)
        {
            intensity *= hazardPerIntensity;
        }

        return V.Exp(-total);
    }
}
