using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The balls that stays add to a prior's urns, by the rules of docs/methods.md, "Stays and urns".</summary>
public class UrnUpdateTests
{
    [Fact]
    public void Delayed_entry_counts_only_at_later_steps_and_an_unknown_start_only_as_a_transition()
    {
        var delayed = new Stay("a", 4, "b") { Entry = 2 };
        var censored = new Stay("a", 3);
        var unknownStart = new Stay("a", 9, "c") { UnknownStart = true };

        SemiMarkovModel model = Fit([delayed, censored, unknownStart]);

        // The censored stay is at risk at steps 1 to 3, and the delayed one at steps 3 and 4, where it ends.
        Assert.Equal([(1, 0), (1, 0), (2, 0), (1, 1)], model.Holding().Select(row => (row.AtRisk, row.Ended)));
        Assert.Equal([1, 1], model.Transitions().Select(row => row.Count));
    }

    [Fact]
    public void The_data_win_over_a_bounded_centring_distribution()
    {
        double[] hazards = [.. FitBeyondTheSupport().Holding(10).Select(row => row.Hazard)];

        // Steps 4 to 8 have the Kaplan–Meier hazards of the two stays. Beyond the data, the prior ends a stay at once.
        double[] expectedFromStep4 = [0, 0, 0.5, 0, 0, 1, 1];
        for (int i = 0; i < expectedFromStep4.Length; i++)
        {
            Near(expectedFromStep4[i], hazards[3 + i], 1e-12);
        }
    }

    [Fact]
    public void Stays_that_the_centring_distribution_rules_out_bring_a_warning() =>
        Assert.Contains(FitBeyondTheSupport().Notes, note => note.IsWarning && note.Text.Contains("The data win"));

    [Fact]
    public void Stays_that_the_centring_distribution_rules_out_have_no_likelihood() =>
        Assert.Equal(double.NegativeInfinity, FitBeyondTheSupport().LogMarginalLikelihood);

    /// <summary>A stay that ends at step 6 and one that outlasts step 8, under a prior that allows at most 3 steps.</summary>
    private static SemiMarkovModel FitBeyondTheSupport()
    {
        SemiMarkovPrior prior = Prior(("a", Fixed(HoldingLaw.Uniform(1, 3), 1, ("b", 1))));
        return Fit([new Stay("a", 6, "b"), new Stay("a", 8)], new FitOptions { Prior = prior });
    }
}
