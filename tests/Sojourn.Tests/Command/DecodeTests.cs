namespace Sojourn.Tests;

/// <summary>Hidden states, regimes and visits through the command, on published data and on the examples.</summary>
public sealed class DecodeTests : IDisposable
{
    private static readonly string[] Vibration = [Files.Example("sensor.csv"), "--observe", "vibration"];
    private static readonly string[] Sensor = [.. Vibration, "--hidden", "3", "--sweeps", "150"];

    private readonly Scratch scratch = new();

    private static string[] Nile => [Files.Shared("data/nile.csv"), "--observe", "flow", "--changepoints"];

    private static string[] Geyser => [Files.Shared("data/geyser.csv"), "--observe", "duration", "--hidden", "2"];

    /// <summary>Expected: Cobb (1978), the level drops after 1898.</summary>
    [Fact]
    public void The_Nile_changes_in_1899()
    {
        Row change = Tool.Csv(["decode", .. Nile]).MaxBy(row => row.Number("change"));

        Assert.InRange(change.Number("time"), 1898, 1900);
        Assert.Equal("2", change["likeliest"]);
    }

    /// <summary>Expected: the plain means of the years before 1899 and from then on, which are 1,098 and 850.</summary>
    [Fact]
    public void The_Nile_has_two_levels()
    {
        double[] levels = MeansOfStates(Nile, "flow");

        Assert.True(levels is [> 1085 and < 1110, > 840 and < 860], string.Join(", ", levels));
    }

    /// <summary>Expected: Azzalini and Bowman (1990), eruptions of about 2 and 4 minutes.</summary>
    [Fact]
    public void The_geyser_has_short_and_long_eruptions()
    {
        double[] minutes = MeansOfStates(Geyser, "duration");

        Assert.True(minutes is [> 1.8 and < 2.2, > 4 and < 4.5], string.Join(", ", minutes));
    }

    /// <summary>Expected: Azzalini and Bowman (1990), no two short eruptions in a row.</summary>
    [Fact]
    public void A_short_eruption_is_followed_by_a_long_one()
    {
        Row survivalOfFirstShortEruption = Tool.Csv(["show", .. Geyser, "--table", "holding"])[0];

        Assert.InRange(survivalOfFirstShortEruption.Number("upper"), 0, 0.05);
    }

    /// <summary>Expected: the example was generated with three states.</summary>
    [Fact]
    public void Held_out_loss_finds_the_three_states_of_the_example()
    {
        Tool run = Tool.Succeeds(["decode", .. Vibration, "--hidden", "1,2,3,4", "--sweeps", "300"]);

        Assert.Contains("Take --hidden 3", run.Error);
    }

    [Fact]
    public void A_model_saved_from_one_thread_answers_as_its_data_do_on_two_but_cannot_be_continued()
    {
        string model = scratch["model.json"];
        void AssertSameForecast(params string[] flags)
        {
            Tool fromData = Tool.Succeeds(["forecast", .. Sensor, .. flags, "--threads", "2", "--format", "csv"]);
            Tool fromModel = Tool.Succeeds(["forecast", model, .. flags, "--format", "csv"]);
            Assert.Equal(fromData.Output, fromModel.Output);
        }

        Tool.Succeeds(["fit", .. Sensor, "--threads", "1", "-o", model]);

        AssertSameForecast("--horizon", "5");
        AssertSameForecast("--horizon", "5", "--observations");
        Tool.Run("fit", model, Files.Example("pumps.csv")).Fails(Tool.BadInput, "Fit all the rows again");
    }

    /// <summary>Expected: the law of total expectation, from the forecast of the states and their means.</summary>
    [Fact]
    public void The_next_observation_averages_the_states_means()
    {
        double[] means = MeansOfStates(Sensor, "vibration");
        IEnumerable<Row> statesAtHorizon = Tool.Csv(["forecast", .. Sensor, "--horizon", "20"]).TakeLast(3);
        double expected = statesAtHorizon.Zip(means, (state, mean) => state.Number("mean") * mean).Sum();

        Row observation = Tool.Csv(["forecast", .. Sensor, "--horizon", "20", "--observations"])[^1];

        Models.Near(expected, observation.Number("mean"), 0.05);
        Assert.InRange(observation.Number("upper") - observation.Number("lower"), 2, 6);
    }

    [Fact]
    public void Too_few_sweeps_bring_a_warning()
    {
        Tool run = Tool.Succeeds("fit", Files.Example("inspections.csv"), "--panel", "--sweeps", "20");

        Assert.Contains("warning: The sampler's", run.Error);
    }

    /// <summary>Expected: of these examples, only the inspections were generated as visits.</summary>
    [Theory]
    [InlineData("inspections.csv", true)]
    [InlineData("fleet.csv", false)]
    [InlineData("patients.csv", false)]
    public void Visits_are_noticed(string example, bool areVisits)
    {
        Tool run = Tool.Succeeds("fit", Files.Example(example));

        Assert.Equal(areVisits, run.Error.Contains("--panel"));
    }

    public void Dispose() => scratch.Dispose();

    private static double[] MeansOfStates(string[] input, string column)
    {
        List<Row> emissions = Tool.Csv(["show", .. input, "--table", "emissions"]);
        return [.. emissions.Where(row => row["parameter"] == $"mean of {column}").Select(row => row.Number("mean"))];
    }
}
