using Sojourn.Processes;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The beta-Stacy process alone, against its definition.</summary>
public class BetaStacyProcessTests
{
    // Step 1 has 4·1/4 + 1 = 2 black balls and 4·3/4 + 2 = 5 white ones. Step 2 has 8·3/16 = 1.5 and 8·9/16 + 2 = 6.5.
    // The survival after two steps is therefore the product of independent Beta(5, 2) and Beta(6.5, 1.5) variables.
    private const double MeanSurvival = 5.0 / 7 * (6.5 / 8);
    private const double MeanSquaredSurvival = 5.0 * 6 / (7 * 8) * (6.5 * 7.5 / (8 * 9));

    private static readonly BetaStacyProcess Prior = new(HoldingLaw.Geometric(0.25), Precision.ByStep(4, 8));
    private static readonly BetaStacyProcess Posterior = Prior.Update([1, 3], open: [2]);

    [Fact]
    public void An_urn_holds_the_priors_balls_and_one_for_each_stay_at_risk()
    {
        Near(1.5, Posterior.Black(2), 1e-14);
        Near(6.5, Posterior.White(2), 1e-14);
    }

    [Fact]
    public void The_centre_is_the_mean_of_independent_Beta_hazards() => Near(MeanSurvival, Posterior.Centre.Survival(2), 1e-15);

    [Fact]
    public void Draws_have_the_moments_of_independent_Beta_hazards()
    {
        const double Variance = MeanSquaredSurvival - (MeanSurvival * MeanSurvival);

        double[] draws = [.. Enumerable.Range(0, 20_000).Select(seed => Posterior.Draw(seed).Survival(2))];

        double standardError = Math.Sqrt(Variance / draws.Length);
        Near(MeanSurvival, draws.Average(), 4 * standardError);
        Near(1, draws.Variance() / Variance, 0.04);
    }

    [Fact]
    public void A_posterior_is_the_prior_with_its_own_parameters()
    {
        BetaStacyProcess posterior = new BetaStacyProcess(HoldingLaw.DiscreteWeibull(0.7, 1.3), 3).Update([2, 2, 5], open: [4]);
        var asPrior = new BetaStacyProcess(posterior.Centre, Precision.Of(posterior.Precision));

        HoldingLaw expected = posterior.Update([3], open: [6]).Centre;
        HoldingLaw actual = asPrior.Update([3], open: [6]).Centre;

        for (int steps = 1; steps <= 9; steps++)
        {
            Near(expected.Survival(steps), actual.Survival(steps), 1e-14);
        }
    }
}
