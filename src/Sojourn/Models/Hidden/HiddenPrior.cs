using Sojourn.Distributions;
using Sojourn.Ingestion;

namespace Sojourn.Models.Hidden;

/// <summary>
/// The prior of stays that were not seen. It cannot take its scale from them, as that of observed stays does, so the mean stay around
/// which a state's is sought comes from the size of the series. See docs/methods.md, "Hidden states".
/// </summary>
internal static class HiddenPrior
{
    private const double MinMeanStay = 2;
    private const double MaxMeanStayOfStates = 100;

    /// <summary>One state's urns. A learned centring hazard is a plain Weibull one, with no bend and no spikes.</summary>
    public static UrnPrior Of(StateSpec spec, double meanStay)
    {
        double[] split = [1];
        if (spec.ExitModel == ExitModel.ByDuration && spec.Exits.Length > 0)
        {
            double total = spec.Masses.Sum();
            split = Array.ConvertAll(spec.Masses, mass => mass / total);
        }

        return new UrnPrior(spec.Prior.Holding, spec.Prior.Precision, split, meanStay);
    }

    /// <summary>For states behind measurements: the square root of a series' length.</summary>
    public static double MeanStayOfStates(Timeline data) => Math.Clamp(Math.Sqrt(MeanLength(data)), MinMeanStay, MaxMeanStayOfStates);

    /// <summary>For regimes: half the series.</summary>
    public static double MeanStayOfRegimes(Timeline data) => Math.Max(MinMeanStay, MeanLength(data) / 2);

    /// <summary>For visits: the steps per change of state that they show.</summary>
    public static double MeanStayBetweenVisits(Timeline data, int changes) => Math.Max(MinMeanStay, data.Times.Length / (1.0 + changes));

    private static double MeanLength(Timeline data) => (double)data.Times.Length / data.Subjects;
}
