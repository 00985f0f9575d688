namespace Sojourn.Models.Context;

/// <summary>
/// The step at which a stay ends. With the total intensity Λ, it ends there by the exit of intensity λ with the probability
/// λ·(1 − exp(−Λ))/Λ. These are the logarithm of the last factor and its derivatives.
/// </summary>
internal static class EndingStep
{
    /// <summary>Below this, the closed forms lose their digits, and the starts of their series are used.</summary>
    private const double SmallIntensity = 1e-3;

    public static double LogFactor(double total) => total < SmallIntensity ? -total / 2 : Math.Log((1 - Math.Exp(-total)) / total);

    /// <summary>Minus the first derivative, which is the share of the step that the stay is expected to have lived.</summary>
    public static double Lived(double total) => total < SmallIntensity ? 0.5 - (total / 12) : (1 / total) - (1 / (Math.Exp(total) - 1));

    /// <summary>The derivative of <see cref="Lived"/>.</summary>
    public static double SlopeOfLived(double total)
    {
        if (total < SmallIntensity)
        {
            return -1.0 / 12;
        }

        double survive = Math.Exp(-total);
        return (survive / ((1 - survive) * (1 - survive))) - (1 / (total * total));
    }
}
