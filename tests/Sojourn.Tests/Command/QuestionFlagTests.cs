namespace Sojourn.Tests;

/// <summary>Groups, units and the default start, as the command's questions take them.</summary>
public sealed class QuestionFlagTests : IDisposable
{
    private static readonly string Tickets = Files.Example("tickets.csv");
    private static readonly string Tiny = Files.Case("tiny.csv");

    private readonly Scratch scratch = new();

    [Fact]
    public void A_name_that_is_repeated_after_a_blank_is_refused() =>
        Tool.Run("time", Files.Example("factory.json"), "--from", "1", "--value", "1=1, 1=2").Fails(Tool.BadUsage, "twice");

    /// <summary>Expected: the linearity of expectation.</summary>
    [Fact]
    public void The_overall_census_is_the_sum_of_the_groups()
    {
        string[] input = [Tickets, "--until", "2025-04-01", "--step", "6h", "--by", "priority"];
        string[] census = ["census", .. input, "--horizon", "1d", "--draws", "400"];

        var groups = Tool.Csv(census).ToLookup(row => (row["time"], row["state"]), row => row.Number("mean"));
        List<Row> overall = Tool.Csv([.. census, "--overall"]);

        Assert.All(overall, row => Models.Near(groups[(row["time"], row["state"])].Sum(), row.Number("mean"), 1e-9));
    }

    [Fact]
    public void An_overall_answer_needs_groups() =>
        Tool.Run("census", Files.Example("pumps.csv"), "--overall").Fails(Tool.BadUsage, "--by");

    [Fact]
    public void The_unit_of_dated_data_is_said() =>
        Assert.Contains("Times are in hours", Tool.Succeeds("longrun", Tickets, "--step", "6h", "--draws", "8").Error);

    /// <summary>Expected: two weeks are 14 days.</summary>
    [Fact]
    public void A_horizon_is_converted_to_the_unit_that_numeric_times_were_given()
    {
        List<Row> rows = Tool.Csv("forecast", Tiny, "--unit", "days", "--horizon", "2w");

        Assert.Equal("14", rows[^1]["time"]);
    }

    [Fact]
    public void A_horizon_with_a_unit_is_refused_where_the_times_have_none() =>
        Tool.Run("forecast", Tiny, "--horizon", "2w").Fails(Tool.BadInput, "--unit");

    /// <summary>Expected: read off the five rows, of which the last two are wet.</summary>
    [Fact]
    public void A_single_history_starts_where_it_stands()
    {
        string file = scratch.Write("weather.csv", "weather\ndry\nwet\ndry\nwet\nwet\n");

        Tool stays = Tool.Succeeds("show", file, "--table", "stays", "--format", "csv");
        List<Row> atTimeZero = Tool.Csv("forecast", file, "--horizon", "0");

        Assert.Equal(["id,state,steps,next", ",dry,1,wet", ",wet,1,dry", ",dry,1,wet", ",wet,1,"], stays.Lines);
        Assert.Equal([0, 1], atTimeZero.Select(row => row.Number("mean")));
    }

    public void Dispose() => scratch.Dispose();
}
