using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The time from which a question about all the open subjects counts.</summary>
public sealed class TimeZeroTests : IDisposable
{
    /// <summary>Subject b was last seen three days before the latest row.</summary>
    private const string DatedLog = """
        id,date,state
        a,2024-01-01,up
        a,2024-01-04,down
        a,2024-01-06,up
        a,2024-01-08,up
        b,2024-01-02,down
        b,2024-01-03,up
        b,2024-01-05,up
        """;

    private readonly Scratch scratch = new();
    private readonly string datedFile;

    public TimeZeroTests() => datedFile = scratch.Write("dated.csv", DatedLog);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void On_dated_data_a_subject_last_seen_earlier_is_carried_forward()
    {
        List<Row> each = Tool.Csv("forecast", datedFile, "--each", "--horizon", "2");
        List<Row> alone = Tool.Csv("forecast", datedFile, "--subject", "b", "--horizon", "5");

        IEnumerable<Row> fromThirdDay = alone.Where(row => row.Number("time") >= 3);
        foreach ((Row expected, Row row) in fromThirdDay.Zip(each.Where(row => row["id"] == "b")))
        {
            Near(expected.Number("mean"), row.Number("mean"), 1e-13);
        }
    }

    [Fact]
    public void A_census_adds_up_the_forecasts_that_were_carried_forward_and_says_so()
    {
        List<Row> each = Tool.Csv("forecast", datedFile, "--each", "--horizon", "2");
        double expectedUp = each.Where(row => row["time"] == "2" && row["state"] == "up").Sum(row => row.Number("mean"));

        Tool census = Tool.Succeeds("census", datedFile, "--horizon", "48h", "--format", "csv");

        Near(expectedUp, Files.Parse(census.Output)[^1].Number("mean"), 1e-12);
        Assert.Contains("Carried 1 subject", census.Error);
    }

    [Fact]
    public void A_time_0_before_a_subjects_last_row_is_refused() =>
        Tool.Run("census", datedFile, "--as-of", "2024-01-06").Fails(1, "'a'", "--until");

    [Fact]
    public void Without_dates_each_subject_keeps_its_own_clock() =>
        Assert.Contains("own clock", Tool.Succeeds("census", Files.Case("tiny.csv"), "--horizon", "1").Error);

    [Fact]
    public void Expected_times_count_from_the_given_time_0()
    {
        // Every stay lasts 10 steps. This one began at time 0 and was last seen at time 5, so at time 8 it has 2 steps left.
        SemiMarkovPrior prior = Prior(("a", Fixed(HoldingLaw.Uniform(10, 10), 1, ("b", 1))));
        SemiMarkovModel model = Fit([new Stay("a", 5) { Subject = "x" }], new FitOptions { Prior = prior });

        Answer<QuantityRow> longRun = model.Each(start => model.LongRun(start), asOf: 8)[0].Answer;
        Answer<QuantityRow> reliability = model.Each(start => model.Reliability(["a"], start, 1), asOf: 8)[0].Answer;

        Near(2, longRun.Single(row => row.Quantity == "time_to_end").Median.Value, 1e-12);
        Near(2, reliability.Single(row => row.Quantity == "mttf").Median.Value, 1e-12);
    }
}
