using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>As the prior vanishes, the posterior mean tends to the classical estimates. R's are kept beside the public data.</summary>
public class NonparametricLimitTests
{
    [Theory]
    [InlineData("icu", "unventilated", "ventilated")]
    [InlineData("liver", "low", "normal")]
    public void A_vanishing_prior_gives_Rs_Kaplan_Meier_estimate(string name, string firstState, string secondState)
    {
        var rows = ShowWithVanishingPrior(name, [firstState, secondState], "--table", "holding", "--step", "1")
            .ToDictionary(row => (row["state"], row["time"]));

        foreach (Row expected in Files.Read(Files.Shared($"expected/{name}-kaplan-meier.csv")))
        {
            Row row = rows[(expected["state"], expected["time"])];
            Assert.Equal((expected["at_risk"], expected["ended"]), (row["at_risk"], row["ended"]));
            Near(expected.Number("survival"), row.Number("survival"), 1e-8);
        }
    }

    [Fact]
    public void A_vanishing_prior_gives_Rs_Aalen_Johansen_estimate()
    {
        var rows = ShowWithVanishingPrior("icu", ["ventilated", "unventilated"], "--table", "exits", "--exits", "by-duration")
            .ToDictionary(row => (row["state"], row["time"], row["next"]));

        foreach (Row expected in Files.Read(Files.Shared("expected/icu-aalen-johansen.csv")))
        {
            Row row = rows[(expected["state"], expected["time"], expected["next"])];
            Near(expected.Number("mean"), row.Number("mean"), 1e-8);
        }
    }

    private static List<Row> ShowWithVanishingPrior(string name, string[] states, params string[] flags)
    {
        const string Vanishing = """{"holding": {"family": "geometric", "p": 0.01}, "precision": 1e-9}""";
        string members = string.Join(", ", states.Select(state => $"\"{state}\": {Vanishing}"));
        using var scratch = new Scratch();
        string prior = scratch.Write("prior.json", $$"""{ "states": { {{members}} } }""");

        // The means of these tables are exact, so the fewest draws will do.
        return Tool.Csv(["show", Files.Shared($"data/{name}-events.csv"), "--prior", prior, "--draws", "2", .. flags]);
    }
}
