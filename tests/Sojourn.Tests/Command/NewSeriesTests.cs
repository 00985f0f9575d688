namespace Sojourn.Tests;

/// <summary>--new for models of measurements and visits. Where no origin is named, it is the same model by another route.</summary>
public sealed class NewSeriesTests : IDisposable
{
    private const string Sampling = "--sweeps 300 --chains 2";

    private readonly Scratch scratch = new();

    public static TheoryData<string, string> Kinds =>
        new()
        {
            { "level", "--observe level --hidden 2" },
            { "level", "--observe level --hidden 2 --first-stay unknown" },
            { "count", "--observe count --hidden 2 --emission poisson" },
            { "seen", "--observe seen --emission categorical" },
            { "state", "--panel --exact b" },
        };

    public void Dispose() => scratch.Dispose();

    /// <summary>Expected: the share of the fit's own sampled paths that end in each state, which the filter has no part in.</summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public void SubjectsOfTheFitGetTheirOwnAnswersAndTheModelIsUnchanged(string column, string flags)
    {
        string table = Table(column);
        string model = Fit(table, flags);
        byte[] before = File.ReadAllBytes(model);

        List<Row> scored = Tool.Csv("forecast", model, "--new", table, "--horizon", "3", "--draws", "1000");
        List<Row> own = Tool.Csv("forecast", model, "--each", "--horizon", "3", "--draws", "1000", "--seed", "2");
        List<Row> counted = Tool.Csv("census", model, "--new", table, "--horizon", "3", "--draws", "500");
        List<Row> sampled = Tool.Csv("census", model, "--horizon", "3", "--draws", "500");

        Assert.Equal(own.Count, scored.Count);
        foreach ((Row expected, Row actual) in own.Zip(scored))
        {
            double error = double.Hypot(expected.Number("mcse"), actual.Number("mcse"));
            Assert.Equal(expected.Number("mean"), actual.Number("mean"), (4 * error) + 1e-12);
        }

        // Three subjects' shares of 400 paths have a standard error of at most 0.043 together.
        Assert.All(sampled.Zip(counted), pair => Assert.Equal(pair.First.Number("mean"), pair.Second.Number("mean"), 0.13));
        Assert.Equal(before, File.ReadAllBytes(model));
    }

    /// <summary>Expected: the decoding by the fit's own paths, each share of which has a standard error of up to 0.025.</summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public void DecodingTheFittedRowsAnewAgreesWithTheFit(string column, string flags)
    {
        string table = Table(column);
        List<Row> fitted = Tool.Csv(["decode", table, .. $"{flags} {Sampling}".Split(' ')]);
        List<Row> anew = Tool.Csv("decode", Fit(table, flags), "--new", table);

        static (string, string, string) KeyOf(Row row) => (row["id"], row["time"], row["state"]);
        IEnumerable<double> gaps = fitted.Zip(anew, (own, other) => Math.Abs(own.Number("probability") - other.Number("probability")));
        Assert.Equal(fitted.Select(KeyOf), anew.Select(KeyOf));
        Assert.InRange(gaps.Average(), 0, 0.025);
    }

    [Fact]
    public void LaterRowsContinueASubject()
    {
        string table = Table("level");
        string model = Fit(table, "--observe level --hidden 2 --until 40");
        string later = scratch.Write("later.csv", "id,time,level\ns0,41,1\n");
        string whole = scratch.Write("whole.csv", string.Join('\n', File.ReadLines(table).Take(42).Append("s0,41,1")));

        Assert.Equal(Tool.Succeeds("forecast", model, "--new", whole).Output, Tool.Succeeds("forecast", model, "--new", later).Output);
    }

    [Fact]
    public void ASubjectHasADeadlineOfItsOwn()
    {
        string model = Fit(Table("level"), "--observe level --hidden 2");
        string rows = scratch.Write("due.csv", "id,time,level,due\nx,0,0,4\nx,1,0.1,6\n");

        Row atDeadline = Assert.Single(Tool.Csv("reach", model, "--new", rows, "--to", "2", "--at", "due", "--draws", "64"));

        Assert.Equal(Tool.Csv("reach", model, "--new", rows, "--to", "2", "--at", "6", "--draws", "64")[0]["mean"], atDeadline["mean"]);
    }

    [Theory]
    [InlineData("hidden-normal", "level")]
    [InlineData("hidden-poisson", "count")]
    [InlineData("hidden-categorical", "seen")]
    [InlineData("panel", "state")]
    public void AFileOfFormat1TakesNewRows(string name, string column)
    {
        string model = Path.Combine(Files.Root, "tests", "Sojourn.Tests", "Formats", "1", $"{name}.json");
        string table = scratch.Write("rows.csv", string.Join('\n', File.ReadLines(Table(column)).Take(3)));
        string[] flags = column == "state" ? ["--panel", "--exact", "c"] : ["--observe", column];

        List<Row> rows = Tool.Csv(["forecast", model, "--new", table, "--at", "2", "--draws", "64", .. flags]);

        Assert.Equal(1, rows.Sum(row => row.Number("mean")), 1e-9);
    }

    [Fact]
    public void ANameNeverSeenIsRefusedOrSkipped()
    {
        string model = Fit(Table("state"), "--panel");
        string rows = scratch.Write("odd.csv", "id,time,state\nx,0,a\ny,0,a\ny,3,c\n");

        Tool.Run("forecast", model, "--new", rows).Fails(Tool.BadInput, "line 4", "'y'", "never seen 'c'");
        Assert.All(Tool.Csv("forecast", model, "--new", rows, "--at", "1", "--bad-rows", "skip"), row => Assert.Equal("x", row["id"]));
    }

    [Fact]
    public void RegimesTakeOnlyMoreRowsOfTheirOwnSeries()
    {
        static string Rows(int first, int count, double level) =>
            string.Concat(Enumerable.Range(first, count).Select(time => $"{time},{level + (0.3 * Math.Sin(time * time)):F3}\n"));
        string table = scratch.Write("regimes.csv", "time,level\n" + Rows(0, 30, 0) + Rows(30, 30, 3));
        string model = Fit(table, "--observe level --changepoints");
        double InSecond(params string[] whom) =>
            Tool.Csv(["forecast", model, .. whom, "--at", "1"]).Single(row => row["state"] == "2").Number("mean");

        // The share of 400 sampled paths has a standard error of at most 0.025.
        Assert.Equal(InSecond(), InSecond("--new", table), 0.075);
        Assert.InRange(InSecond("--new", scratch.Write("changed.csv", "time,level\n" + Rows(60, 10, 1))), 0, 0.05);
        Tool.Run("forecast", model, "--new", Table("level")).Fails(Tool.BadInput, "one series");
    }

    private string Fit(string table, string flags)
    {
        Tool.Succeeds(["fit", table, .. $"{flags} {Sampling}".Split(' '), "-o", scratch["model.json"]]);
        return scratch["model.json"];
    }

    /// <summary>Three subjects that alternate between two states, and show that in one of four ways.</summary>
    private string Table(string column)
    {
        var random = new Random(1);
        List<string> lines = [$"id,time,{column}"];
        for (int subject = 0; subject < 3; subject++)
        {
            for (int time = 0; time < 60; time += column == "state" ? 3 : 1)
            {
                int state = time / (7 + subject) % 2;
                string cell = column switch
                {
                    "level" => $"{(2 * state) + (2.4 * (random.NextDouble() - 0.5)):F2}",
                    "count" => $"{(6 * state) + random.Next(4)}",
                    "seen" => (state == 1) == (random.NextDouble() < 0.9) ? "b" : "a",
                    _ => state == 1 ? "b" : "a",
                };
                lines.Add($"s{subject},{time},{cell}");
            }
        }

        return scratch.Write($"{column}.csv", string.Join('\n', lines));
    }
}
