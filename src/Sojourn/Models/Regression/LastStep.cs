using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>
/// The share of its last step that each row lived. A censored stay lived all of it. For a stay that ended, the share is not seen, so
/// it is replaced by its expectation, which depends on the hazards and is iterated with them.
/// </summary>
/// <param name="Lived">The share of each row.</param>
/// <param name="IsSettled">Whether the update that gave these shares hardly changed them.</param>
internal sealed record LastStep(double[] Lived, bool IsSettled)
{
    /// <summary>The shares have settled once they change the expected number of transitions by at most this share of it.</summary>
    private const double Tolerance = 0.001;

    /// <summary>Below this intensity the exact mean is a difference of two large numbers, and its limit of a half is used.</summary>
    private const double MinIntensity = 1e-4;

    /// <summary>A first guess, from the hazards of all profiles pooled.</summary>
    public static LastStep Guess(RegressionData data)
    {
        double LivedBy(RegressionRow row)
        {
            if (row.IsCensored)
            {
                return 1;
            }

            // One more stay at risk keeps the hazard below 1, and so the intensity finite.
            double hazard = data.Risk.Ended(row.Steps) / (data.Risk.AtRisk(row.Steps) + 1);
            return MeanLived(-Math.Log(1 - hazard));
        }

        return new LastStep(Array.ConvertAll(data.Rows, LivedBy), IsSettled: false);
    }

    /// <summary>A row's intensity at its last step, summed over the fits of all exits.</summary>
    public static double Intensity(RegressionData data, TransitionFit[] fits, int row)
    {
        int span = data.SpanOf[data.Rows[row].Steps];
        double intensity = 0;
        foreach (TransitionFit fit in fits)
        {
            intensity += fit.Increments[span] * fit.Ratios[row] * fit.FactorOf(row);
        }

        return intensity;
    }

    /// <summary>The next shares, given the fits of all exits under the present ones.</summary>
    public LastStep Update(RegressionData data, TransitionFit[] fits)
    {
        double[] lived = new double[data.Rows.Length];
        double change = 0;
        for (int row = 0; row < lived.Length; row++)
        {
            if (data.Rows[row].IsCensored)
            {
                lived[row] = 1;
                continue;
            }

            double intensity = Intensity(data, fits, row);
            lived[row] = MeanLived(intensity);
            change += data.Rows[row].Count * intensity * Math.Abs(lived[row] - Lived[row]);
        }

        return new LastStep(lived, IsSettled: change <= Tolerance * data.Risk.EndedStays);
    }

    /// <summary>The mean of an exponential time with this rate, given that it is below 1.</summary>
    private static double MeanLived(double intensity) => intensity < MinIntensity ? 0.5 : (1 / intensity) - (1 / LaneMath.ExpM1(intensity));
}
