using MathNet.Numerics.Distributions;
using Sojourn.Models.Hidden;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The chains here are AR(1) series of variance 1.</summary>
public class ChainDiagnosticsTests
{
    private const int Chains = 4;
    private const int Sweeps = 5000;
    private const double Correlation = 0.8;

    /// <summary>Expected: for an AR(1) series with correlation ρ, n draws are worth n(1 − ρ)/(1 + ρ).</summary>
    [Fact]
    public void Correlation_lowers_the_effective_sample_size()
    {
        Convergence convergence = ChainDiagnostics.Of(Traces(gapBetweenChains: 0));

        double expected = Chains * Sweeps * (1 - Correlation) / (1 + Correlation);
        Near(1, convergence.EffectiveSamples / expected, 0.2);
        Assert.False(convergence.IsPoor);
    }

    /// <summary>Expected: the means of the eight halves have a variance of 0.36, so R-hat is near √1.36, or 1.17.</summary>
    [Fact]
    public void Chains_that_disagree_bring_a_warning()
    {
        Convergence convergence = ChainDiagnostics.Of(Traces(gapBetweenChains: 0.5));

        Assert.True(convergence.RHat > 1.1);
        Assert.True(HiddenNotes.OnConvergence(convergence).IsWarning);
    }

    private static List<double[]>[] Traces(double gapBetweenChains)
    {
        var random = new Random(1);
        var traces = new List<double[]>[Chains];
        for (int chain = 0; chain < Chains; chain++)
        {
            traces[chain] = [];
            double value = 0;
            for (int sweep = 0; sweep < Sweeps; sweep++)
            {
                value = (Correlation * value) + Normal.Sample(random, 0, 0.6);
                traces[chain].Add([value + (gapBetweenChains * chain)]);
            }
        }

        return traces;
    }
}
