using Sojourn.Processes;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The beta-Stacy and Dirichlet processes alone, against their definitions.</summary>
public class ProcessTests
{
    [Fact]
    public void Beta_Stacy_draws_have_the_moments_of_independent_Beta_hazards()
    {
        BetaStacyProcess process = new BetaStacyProcess(HoldingLaw.Geometric(0.25), Precision.ByStep(4, 8)).Update([1, 3], open: [2]);

        // Step 1 has Beta(1 + 1, 3 + 2), and step 2 has Beta(8·3/16, 8·9/16 + 2).
        Near(1.5, process.Black(2), 1e-14);
        Near(6.5, process.White(2), 1e-14);
        double mean = 5.0 / 7 * (6.5 / 8),
            square = 5.0 * 6 / (7 * 8) * (6.5 * 7.5 / (8 * 9));
        double[] draws = [.. Enumerable.Range(0, 20_000).Select(seed => process.Draw(seed).Survival(2))];
        Near(mean, process.Centre.Survival(2), 1e-15);
        Near(mean, draws.Average(), 4 * Math.Sqrt((square - (mean * mean)) / draws.Length));
        Near(1, draws.Variance() / (square - (mean * mean)), 0.04);
    }

    [Fact]
    public void A_posterior_is_the_prior_with_its_own_parameters()
    {
        BetaStacyProcess first = new BetaStacyProcess(HoldingLaw.DiscreteWeibull(0.7, 1.3), 3).Update([2, 2, 5], open: [4]);
        BetaStacyProcess again = new BetaStacyProcess(first.Centre, Precision.Of(first.Precision)).Update([3], open: [6]);
        Assert.All(Enumerable.Range(1, 9), t => Near(first.Update([3], open: [6]).Centre.Survival(t), again.Centre.Survival(t), 1e-14));
    }

    [Fact]
    public void Dirichlet_draws_have_Beta_marginals_on_finite_and_infinite_support()
    {
        var finite = new DirichletProcess<int>(
            new Dictionary<int, double>
            {
                [0] = 1,
                [1] = 0.5,
                [2] = 0.5,
            }
        );
        var infinite = new DirichletProcess<int>(2, k => Math.Pow(0.5, k), random => (int)-Math.Log2(random.NextDouble()));
        foreach (DirichletProcess<int> process in new[] { finite.Update(0, 2), infinite.Update(0, 2) })
        {
            // P({0}) is Beta(2, 2), and the two values had probability 1/2 × (1/2)/3 or, with infinite support, 1/2 × (1/4)/3.
            double[] draws = [.. Enumerable.Range(0, 10_000).Select(seed => process.Draw(seed)[0])];
            Near(0.5, draws.Average(), 4 * Math.Sqrt(0.05 / draws.Length));
            Near(0.05, draws.Variance(), 0.002);
            Near(Math.Log(0.5 * (process.Mass(2) - 1) / 3), process.LogMarginalLikelihood, 1e-13);
        }

        Assert.Throws<SojournException>(() => finite.Update(7));
    }

    [Fact]
    public void Delayed_entry_counts_only_at_later_steps_and_an_unknown_start_only_as_a_move()
    {
        SemiMarkovModel model = Fit([new Stay("a", 4, "b") { Entry = 2 }, new Stay("a", 3), new Stay("a", 9, "c") { UnknownStart = true }]);
        Assert.Equal([(1, 0), (1, 0), (2, 0), (1, 1)], model.Holding().Select(row => (row.AtRisk, row.Ended)));
        Assert.Equal([1, 1], model.Transitions().Select(row => row.Count));
    }

    [Fact]
    public void The_data_win_over_a_bounded_centring_law()
    {
        SemiMarkovModel model = Fit(
            [new Stay("a", 6, "b"), new Stay("a", 8)],
            new FitOptions { Prior = Prior(("a", Fixed(HoldingLaw.Uniform(1, 3), 1, ("b", 1)))) }
        );
        Assert.Contains(model.Notes, note => note.IsWarning && note.Text.Contains("The data win"));
        Assert.All(model.Holding(10).Skip(3).Zip([0, 0, 0.5, 0, 0, 1, 1]), pair => Near(pair.Second, pair.First.Hazard, 1e-12));
        Assert.Equal(double.NegativeInfinity, model.LogMarginalLikelihood);
    }
}
