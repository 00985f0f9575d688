using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The commands that simulate paths.</summary>
public class PathsQuestionTests
{
    [Fact]
    public void Every_simulated_history_is_closed_at_the_horizon()
    {
        List<Row> log = Files.Parse(SimulateFactory());

        IEnumerable<string> lastTimes = log.GroupBy(row => row["id"]).Select(history => history.Last()["time"]);
        Assert.Equal(Enumerable.Repeat("400", 50), lastTimes);
    }

    [Fact]
    public void Fitting_a_simulated_log_recovers_its_process()
    {
        using var scratch = new Scratch();
        string log = scratch.Write("log.csv", SimulateFactory());

        List<Row> transitions = Tool.Csv("show", log, "--table", "transitions");

        // Cases/factory.json gives the only transition to state 3 a probability of 0.05.
        Near(0.05, transitions.Single(row => row["to"] == "3").Number("mean"), 0.012);
    }

    [Fact]
    public void A_prior_alone_can_be_simulated()
    {
        List<Row> log = Tool.Csv("simulate", Files.Case("tiny-prior.json"), "--from", "up", "--paths", "3", "--horizon", "9");

        Assert.Equal(3, log.Count(row => row["time"] == "0"));
    }

    [Fact]
    public void The_papers_method_gives_the_same_bytes_on_any_threads()
    {
        string[] question = ["forecast", Files.Case("tiny.csv"), "--method", "paths", "--paths", "5000", "--horizon", "9"];
        string OutputOn(string threads) => Tool.Succeeds([.. question, "--format", "csv", "--threads", threads]).Output;

        Assert.Equal(OutputOn("1"), OutputOn("2"));
    }

    private static string SimulateFactory() =>
        Tool.Succeeds("simulate", Files.Case("factory.json"), "--from", "1", "--paths", "50", "--horizon", "400").Output;
}
