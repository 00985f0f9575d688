using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The held-out loss beside that of simpler models, on data whose true process is known.</summary>
public class CrossValidationTests
{
    [Fact]
    public void On_Markov_data_a_Markov_chain_is_as_good()
    {
        CheckResult result = Checks.Of(PlantedFaults.Generate(Fault.Markov, seed: 1));

        Assert.Contains("a Markov chain is as good", result.CrossValidationVerdict().Text);
    }

    [Fact]
    public void On_Weibull_stays_a_Markov_chain_is_beaten() =>
        Assert.Contains("beats a Markov chain", Checks.OfSoundData.CrossValidationVerdict().Text);

    [Fact]
    public void Where_Weibull_stays_win_the_time_in_a_state_is_not_said_to_tell_little()
    {
        // The true stays are Weibull, and this prior holds them to a geometric distribution.
        var stubborn = new StatePrior { Holding = HoldingLaw.Geometric(0.2), Precision = 1e9 };
        var options = new FitOptions { Prior = Prior(("0", stubborn), ("1", stubborn), ("2", stubborn)) };

        CheckResult result = Checks.Of(PlantedFaults.Generate(Fault.None, seed: 1), options);

        Assert.Contains("Weibull stays predict better than either", result.CrossValidationVerdict().Text);
    }

    [Fact]
    public void The_folds_of_one_history_are_stretches_of_time() =>
        Assert.Contains("stretches of time", Checks.OfOneLongHistory.CrossValidationVerdict().Text);
}
