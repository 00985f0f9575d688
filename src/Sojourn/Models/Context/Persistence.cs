using Sojourn.Numerics;

namespace Sojourn.Models.Context;

/// <summary>
/// How a transition's shocks fade, as an autoregression of the first order. The fit takes shocks as independent, which serves to find
/// them. But a bad month tends to follow a bad one, and a year's total varies far more than independent shocks would let it.
/// </summary>
/// <param name="Correlation">ρ, between one period's shock and the next.</param>
/// <param name="Latest">The expected shock of the last period of the data, in units of τ.</param>
/// <param name="LatestError">Its standard deviation.</param>
internal sealed record Persistence(double Correlation, double Latest, double LatestError)
{
    public static readonly Persistence None = new(0, 0, 0);

    private const double MaxCorrelation = 0.95;
    private const int Candidates = 20;

    /// <summary>Keeps the noise of a shock finite where the data say next to nothing.</summary>
    private const double MinReliability = 0.01;

    /// <summary>Takes ρ at its posterior mean under a uniform prior.</summary>
    /// <param name="shocks">The posterior mean of each period's shock, in units of τ.</param>
    /// <param name="reliability">The factor by which the fit shrank them.</param>
    public static Persistence Of(double[] shocks, double reliability)
    {
        reliability = Math.Clamp(reliability, MinReliability, 1);
        double[] measured = Array.ConvertAll(shocks, shock => shock / reliability);
        double noise = (1 - reliability) / reliability;

        double[] correlations = [.. Enumerable.Range(0, Candidates).Select(i => MaxCorrelation * i / (Candidates - 1))];
        double[] logLikelihoods = Array.ConvertAll(correlations, correlation => Filter(measured, noise, correlation).LogLikelihood);
        double best = logLikelihoods.Max();
        double[] weights = Array.ConvertAll(logLikelihoods, logLikelihood => Math.Exp(logLikelihood - best));
        return Filter(measured, noise, Dense.Dot(weights, correlations) / weights.Sum()).AtEnd;
    }

    /// <summary>What the correlation adds to the doubt about the level around which so many shocks varied, in units of τ.</summary>
    public double LevelError(int periods) => Math.Min(1, Math.Sqrt(2 * Correlation / (1 - Correlation) / periods));

    /// <summary>The Kalman filter of shocks with variance 1, each measured with noise of a variance.</summary>
    private static (Persistence AtEnd, double LogLikelihood) Filter(double[] measured, double noise, double correlation)
    {
        double mean = 0;
        double variance = 1;
        double logLikelihood = 0;
        foreach (double value in measured)
        {
            mean *= correlation;
            variance = 1 - (correlation * correlation * (1 - variance));
            double surprise = value - mean;
            double total = variance + noise;
            logLikelihood -= (Math.Log(total) + (surprise * surprise / total)) / 2;
            mean += surprise * variance / total;
            variance *= noise / total;
        }

        return (new Persistence(correlation, mean, Math.Sqrt(variance)), logLikelihood);
    }
}
