using System.Globalization;
using System.Text.Json;
using Sojourn.IO.Files;

namespace Sojourn.Tests;

public sealed class CommandTests : IDisposable
{
    private static readonly string Pumps = Files.Example("pumps.csv"),
        Tiny = Files.Case("tiny.csv");

    private readonly Scratch scratch = new();

    [Fact]
    public void The_same_seed_gives_the_same_bytes_on_one_thread_and_on_two()
    {
        string Run(params string[] flags) =>
            Tool.Succeeds([
                "forecast",
                Pumps,
                "--from",
                "degraded",
                "--elapsed",
                "9",
                "--horizon",
                "60",
                "--format",
                "csv",
                .. flags,
            ]).Output;
        Assert.Equal(Run("--threads", "1"), Run("--threads", "2"));
        Assert.NotEqual(Run(), Run("--seed", "2"));
    }

    [Theory]
    [InlineData("forecast", "--subject", "P03")]
    [InlineData("forecast", "--from", "degraded", "--elapsed", "40")]
    [InlineData("forecast")]
    [InlineData("show", "--table", "counts")]
    [InlineData("show", "--table", "transitions")]
    [InlineData("show", "--table", "exits", "--horizon", "9")]
    public void A_saved_model_answers_exactly_as_its_data(params string[] question)
    {
        string prior = scratch.Write(
            "prior.json",
            """{"states": {"stopped": {"holding": {"family": "negative binomial", "r": 1.5, "p": 0.3}, "precision": [1, 2.5]}}}"""
        );
        Tool.Succeeds("fit", Pumps, "--prior", prior, "--allow", "stopped:degraded", "-o", scratch["model.json"]);
        Assert.Equal(
            Tool.Succeeds([.. question, Pumps, "--prior", prior, "--allow", "stopped:degraded", "--format", "csv"]).Output,
            Tool.Succeeds([.. question, scratch["model.json"], "--format", "csv"]).Output
        );
    }

    [Fact]
    public void A_model_can_be_saved_without_ids()
    {
        Tool.Succeeds("fit", Pumps, "-o", scratch["model.json"], "--no-subjects");
        Assert.DoesNotContain("P03", File.ReadAllText(scratch["model.json"]));
        Assert.Equal(Tool.Succeeds("forecast", Pumps).Output, Tool.Succeeds("forecast", scratch["model.json"]).Output);
        Tool.Run("forecast", scratch["model.json"], "--subject", "P03").Fails(1, "no ids", "--from");
    }

    [Fact]
    public void Fit_says_what_it_read_in_plain_words()
    {
        Tool run = Tool.Succeeds(
            "fit",
            scratch.Write(
                "a.csv",
                "id,time,state\nr,0,ill\nr,2,ill\n" + string.Concat(Enumerable.Range(0, 20).Select(id => $"{id},0,ill\n{id},4,dead\n"))
            )
        );
        Assert.StartsWith("21 subjects, 41 stays (21 open stays), 2 states. One step is 1.", run.Output);
        Assert.Matches(@"dead +20 +20 +for ever +absorbing", run.Output);
        Assert.Matches(@"ill +21 +1 +4 +dead \(100%", run.Output);
        Assert.Contains("Took 'dead' as absorbing", run.Error);
    }

    [Fact]
    public void A_wide_table_sent_again_is_refused_and_its_new_columns_continue_the_model()
    {
        string table = scratch.Write("wide.csv", "id,jan,feb,mar,apr\na,up,up,up,down\nb,up,down,down,up\n"),
            model = scratch["model.json"];
        Tool.Succeeds("fit", table, "--columns", "jan:feb", "-o", model);
        Tool.Run("fit", model, table).Fails(1, "line 2", "'a'", "--columns");
        Tool.Run("fit", model, table, "--columns", "feb:apr").Fails(1, "already holds");
        Assert.Contains(
            "follow what the model holds for 2 subjects",
            Tool.Succeeds("fit", model, table, "--columns", "mar:apr", "-o", model).Error
        );
        Tool.Run("fit", model, table, "--columns", "jan:feb").Fails(1, "already holds");
        Assert.Equal(
            Tool.Succeeds("show", table, "--columns", "jan:apr", "--table", "counts").Output,
            Tool.Succeeds("show", model, "--table", "counts").Output
        );
        Tool.Run("fit", scratch.Write("empty.csv", "id,jan,feb\n"), "--columns", "jan:feb").Fails(1, "no rows");
        Assert.StartsWith("3 subjects", Tool.Succeeds("fit", model, scratch.Write("other.csv", "id,mar,apr\nc,up,up\n")).Output);
    }

    /// <summary>Expected: worked out by hand.</summary>
    [Theory]
    [InlineData("id,month,state\na,2024-01,up\na,2024-03,down\nb,2024-02,up\nb,2024-03,down\n", "2024-01")]
    [InlineData("id,jan,feb,mar\na,up,up,down\nb,,up,down\n", "0", "--columns", "jan:mar")]
    public void Only_first_stays_under_way_when_the_data_begin_have_an_unknown_start(string text, string begin, params string[] flags)
    {
        string[] reading = [scratch.Write("a.csv", text), "--under-way", begin, .. flags];
        Assert.Equal(
            ["a,up,,down", "a,down,0,", "b,up,1,down", "b,down,0,"],
            Tool.Succeeds(["show", .. reading, "--table", "stays", "--format", "csv"]).Lines[1..]
        );

        // A saved model reads later subjects in the same way.
        Tool.Succeeds(["fit", .. reading, "-o", scratch["model.json"]]);
        string others = scratch.Write("b.csv", text.Replace("\na,", "\nc,").Replace("\nb,", "\nd,"));
        Assert.Equal(
            ["2", "2"],
            Tool.Csv("show", scratch["model.json"], others, "--table", "counts")
                .Where(row => row["state"] == "up")
                .Select(row => row["count"])
        );
        Tool.Run(["fit", .. reading, "--first-stay", "unknown"]).Fails(2, "one of them");
    }

    [Fact]
    public void The_overall_census_is_the_sum_of_the_groups()
    {
        string[] census =
        [
            "census",
            Files.Example("tickets.csv"),
            "--until",
            "2025-04-01",
            "--step",
            "6h",
            "--by",
            "priority",
            "--horizon",
            "1d",
            "--draws",
            "400",
        ];
        var groups = Tool.Csv(census).ToLookup(row => (row["time"], row["state"]), row => row.Number("mean"));
        Assert.All(Tool.Csv([.. census, "--overall"]), row =>
            Models.Near(groups[(row["time"], row["state"])].Sum(), row.Number("mean"), 1e-9)
        );
        Tool.Run("census", Pumps, "--overall").Fails(2, "--by");
    }

    [Fact]
    public void Units_are_said_for_dates_and_converted_for_numbers_that_have_one()
    {
        Assert.Contains("Times are in hours", Tool.Succeeds("longrun", Files.Example("tickets.csv"), "--step", "6h", "--draws", "8").Error);
        Assert.Equal("14", Tool.Csv("forecast", Tiny, "--unit", "days", "--horizon", "2w")[^1]["time"]);
        Tool.Run("forecast", Tiny, "--horizon", "2w").Fails(1, "--unit");
    }

    [Fact]
    public void A_report_tells_long_times_in_a_longer_unit_and_is_never_given_another_kind_of_name()
    {
        string data = scratch.Write(
            "a.csv",
            "id,time,state\n" + string.Concat(Enumerable.Range(0, 30).Select(id => $"{id},2024-01-01,open\n{id},2024-01-04,shut\n"))
        );
        Assert.Contains("end within 72 hours", Tool.Succeeds("report", data, "--step", "720min", "--draws", "8", "-o", "-").Output);
        Tool.Run("report", data, "-o", scratch["report.pdf"]).Fails(2, ".html");
    }

    [Fact]
    public void Csv_and_Json_carry_the_same_digits_in_any_culture()
    {
        string[] question = ["forecast", Tiny, "--step", "0.1", "--horizon", "0.3", "--from", "up"];
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        try
        {
            Tool.Succeeds([.. question, "-o", scratch["out.json"]]);
            Tool.Succeeds([.. question, "-o", scratch["out.csv"]]);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }

        List<Row> csv = Files.Read(scratch["out.csv"]);
        JsonElement[] json = [.. JsonElement.Parse(File.ReadAllText(scratch["out.json"])).EnumerateArray()];
        Assert.Equal("time,state,mean,lower,upper,mcse", File.ReadLines(scratch["out.csv"]).First());
        Assert.Equal(["0", "0.1", "0.2", "0.3"], csv.Select(row => row["time"]).Distinct());
        Assert.Equal(
            csv.Select(row => (row["state"], row.Number("upper"))),
            json.Select(row => (row.GetProperty("state").GetString(), row.GetProperty("upper").GetDouble()))
        );
    }

    [Fact]
    public void A_single_history_starts_where_it_stands()
    {
        string file = scratch.Write("weather.csv", "weather\ndry\nwet\ndry\nwet\nwet\n");
        Assert.Equal(
            ["id,state,steps,next", ",dry,1,wet", ",wet,1,dry", ",dry,1,wet", ",wet,1,"],
            Tool.Succeeds("show", file, "--table", "stays", "--format", "csv").Lines
        );
        Assert.Equal([0, 1], Tool.Csv("forecast", file, "--horizon", "0").Select(row => row.Number("mean")));
    }

    [Theory]
    [InlineData("id,time,colour\na,0,up\n", "'colour'", "--state")]
    [InlineData("id,wann,state\na,0,up\n", "'wann'", "--time")]
    [InlineData("id,time,state\na,0,up\na,soon,down\n", "line 3", "'a'", "'soon'", "--time")]
    [InlineData("id,time,state\na,0,up\na,NaN,down\n", "line 3", "'NaN'")]
    [InlineData("id,time,state\na,0,up\na,1,5,down\n", "line 3", "4 cells")]
    [InlineData("id,time,state\na,0,up\n,1,down\n", "line 3", "--id")]
    [InlineData("id,time,state\n", "no rows")]
    [InlineData("", "empty")]
    public void Bad_data_get_one_message(string text, params string[] words) =>
        Tool.Run("fit", scratch.Write("bad.csv", text)).Fails(1, ["bad.csv", .. words]);

    [Theory]
    [InlineData("{\n\"states\": {", "line 2", "not valid JSON")]
    [InlineData("""{"states": {"up": {"precison": 1}}}""", "states.up", "Did you mean 'precision'")]
    [InlineData("""{"states": {"up": {"precision": -1}}}""", "states.up.precision", "above 0")]
    [InlineData("""{"states": {"up": {"holding": {"family": "geometric", "p": 3}}}}""", "states.up.holding", "not 3")]
    [InlineData("""{"states": {"up": {"holding": {"family": "gamma"}}}}""", "'gamma'", "weibull")]
    [InlineData("""{"states": {"up": {"next": {"up": 1}}}}""", "itself")]
    [InlineData("""{"states": {"up": {}, "up": {}}}""", "up")]
    [InlineData("""{"states": {"Up": {}}}""", "'Up'", "'up'")]
    [InlineData("""{"states": {"up": {"next": {"down": 1}}}}""", "tiny.csv, line 3", "'a'", "forbids")]
    [InlineData("""{"states": {"down": {"absorbing": true}}}""", "tiny.csv, line 7", "absorbing")]
    public void A_broken_prior_gets_one_message(string json, params string[] words) =>
        Tool.Run("fit", Tiny, "--prior", scratch.Write("p.json", json)).Fails(1, words);

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 99", "newer Sojourn")]
    [InlineData("[\"up\", 0, 1, \"degraded\"", "[\"up\", 0, -1, \"degraded\"", "counts[")]
    [InlineData("\"state\": \"up\", \"start\"", "\"state\": \"odd\", \"start\"", "'odd'")]
    [InlineData("\"points\": [[", "\"points\": [[1,", "points")]
    [InlineData("\"learned\"", "\"learned", "not valid JSON")]
    public void A_broken_model_gets_one_message(string text, string replacement, string word)
    {
        Tool.Succeeds("fit", Tiny, "-o", scratch["m.json"]);
        Tool.Run("forecast", scratch.Write("m.json", File.ReadAllText(scratch["m.json"]).Replace(text, replacement)))
            .Fails(1, "m.json", word);
    }

    [Theory]
    [InlineData(1, "--from degarded", "Did you mean 'degraded'")]
    [InlineData(1, "--subject z", "no subject 'z'")]
    [InlineData(1, "--state stat", "Did you mean 'state'")]
    [InlineData(1, "--absorbing gone", "no state 'gone'")]
    [InlineData(1, "--horizon 1e9", "limit")]
    [InlineData(1, "--horizon 3d", "plain numbers")]
    [InlineData(2, "--horizn 3", "Did you mean '--horizon'")]
    [InlineData(2, "--up up", "--up does not apply to 'sojourn forecast'")]
    [InlineData(2, "--horizon -3", "negative")]
    [InlineData(2, "--horizon", "--horizon")]
    [InlineData(2, "--level 95", "between 0 and 1")]
    [InlineData(2, "--elapsed 3", "--from")]
    [InlineData(2, "--from up --subject a", "Give one")]
    [InlineData(2, "--format xml", "table, csv, json")]
    public void A_bad_question_gets_one_message(int exit, string flags, string word) =>
        Tool.Run(["forecast", Tiny, .. flags.Split(' ')]).Fails(exit, word);

    [Fact]
    public void A_failed_run_leaves_an_existing_file_as_it_was()
    {
        string kept = scratch.Write("kept.csv", "precious"),
            data = scratch.Write("data.csv", File.ReadAllText(Tiny));
        Tool.Run("forecast", data, "--from", "nowhere", "-o", kept).Fails(1);
        Tool.Run("fit", scratch["absent.csv"], "-o", kept).Fails(1, "no such file");
        Tool.Run("fit", data, "-o", data).Fails(2, "overwrite");
        Assert.Throws<OperationCanceledException>(() => AtomicFile.Write(kept, writer =>
            {
                writer.Write(new string('x', 1 << 20));
                throw new OperationCanceledException();
            }));
        Assert.Equal(("precious", File.ReadAllText(Tiny)), (File.ReadAllText(kept), File.ReadAllText(data)));
        Assert.Equal(2, Directory.GetFiles(scratch.Folder).Length);
    }

    public void Dispose() => scratch.Dispose();
}
