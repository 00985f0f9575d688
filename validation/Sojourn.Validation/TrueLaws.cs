using MathNet.Numerics.Distributions;

namespace Sojourn.Validation;

/// <summary>Laws of the length of stay, given by their survival functions.</summary>
internal static class TrueLaws
{
    public static readonly (string Name, Func<int, double> Survival)[] All =
    [
        ("geometric", t => Math.Pow(0.85, t)),
        ("Weibull, shape 2", t => Math.Exp(-Math.Pow(t / 12.0, 2))),
        ("Weibull, shape 0.6", t => Math.Exp(-Math.Pow(t / 8.0, 0.6))),
        ("log-normal", t => 1 - LogNormal.CDF(2, 0.8, t)),
        ("two-humped", TwoHumped),
        ("spiked", t => (0.7 * Math.Pow(0.9, t)) + (t < 7 ? 0.2 : 0) + (t < 14 ? 0.1 : 0)),
    ];

    public static double TwoHumped(int t) => 1 - (0.5 * LogNormal.CDF(Math.Log(4), 0.35, t)) - (0.5 * LogNormal.CDF(Math.Log(22), 0.2, t));

    /// <summary>The first step at which the survival is at or below a level.</summary>
    public static int StepAt(this Func<int, double> survival, double level)
    {
        int step = 1;
        while (survival(step) > level)
        {
            step++;
        }

        return step;
    }
}
