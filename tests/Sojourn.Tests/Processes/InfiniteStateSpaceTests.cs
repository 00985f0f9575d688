using Sojourn.Processes;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The tiny case on all the integers, with its mass on three of them. It must equal the finite model.</summary>
public class InfiniteStateSpaceTests
{
    private readonly SemiMarkovBetaStacy<int> posterior = new SemiMarkovBetaStacy<int>(state => PriorOf(state))
        .Update(TinyCase.Paths[0])
        .Update(TinyCase.Paths[1]);

    [Fact]
    public void The_marginal_likelihood_is_the_finite_models() => Near(Tiny.LogMarginalLikelihood, posterior.LogMarginalLikelihood, 1e-12);

    [Fact]
    public void The_kernel_is_the_finite_models()
    {
        double expected = Tiny.Conjugate().Kernel("degraded", 2, "down");

        Near(expected, posterior.Kernel(TinyCase.NumberOf("degraded"), 2, TinyCase.NumberOf("down")), 1e-15);
    }

    [Fact]
    public void A_state_without_mass_is_never_entered() => Assert.Equal(0, posterior.Kernel(TinyCase.NumberOf("degraded"), 2, 1_000_000));

    [Fact]
    public void Counted_paths_meet_the_enumerated_forecast()
    {
        const int Paths = 30_000;

        // Subject b has been degraded for two steps.
        var forecast = posterior.Forecast(TinyCase.NumberOf("degraded"), 8, Paths, elapsedSteps: 2);

        foreach (Row row in Files.Read(Files.Case("tiny-forecast.csv")).Where(row => row["start"] == "--subject b"))
        {
            double expected = row.Number("mean");
            double share = forecast[(int)row.Number("time")].GetValueOrDefault(TinyCase.NumberOf(row["state"]));
            Near(expected, share, StandardErrors * Math.Sqrt(expected * (1 - expected) / Paths));
        }
    }

    private static (DirichletProcess<int>, BetaStacyProcess) PriorOf(int state)
    {
        int[] exits = TinyCase.Exits[state];
        var next = new DirichletProcess<int>(exits.Length, exit => TinyCase.Mass(state, exit), random => exits[random.Next(exits.Length)]);
        return (next, new BetaStacyProcess(HoldingLaw.Geometric(TinyCase.Hazard), TinyCase.Precision));
    }
}
