using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>Questions about a model with covariates or groups, through the command. Each answer is checked against another.</summary>
public class RegressionQuestionTests
{
    private static readonly string[] Patients = [Files.Example("patients.csv"), "--covariates", "age,sex,treatment"];
    private static readonly string[] TenSteps = ["--horizon", "10", "--draws", "200"];
    private static readonly Lazy<List<Row>> EachPatient = new(() => Tool.Csv(["forecast", .. Patients, "--each", .. TenSteps]));

    [Fact]
    public void Each_subject_is_forecast_with_its_own_values()
    {
        foreach (IGrouping<string, Row> subject in EachPatient.Value.GroupBy(row => row["id"]).Take(3))
        {
            List<Row> alone = Tool.Csv(["forecast", .. Patients, "--subject", subject.Key, .. TenSteps]);

            Assert.All(alone.Zip(subject), pair => Near(pair.First.Number("mean"), pair.Second.Number("mean"), 1e-9));
        }
    }

    [Fact]
    public void A_census_is_the_sum_of_the_subjects_forecasts()
    {
        foreach (Row total in Tool.Csv(["census", .. Patients, .. TenSteps]))
        {
            IEnumerable<Row> parts = EachPatient.Value.Where(row => row["time"] == total["time"] && row["state"] == total["state"]);

            Near(parts.Sum(row => row.Number("mean")), total.Number("mean"), 1e-6);
        }
    }

    /// <summary>The tolerance is four standard errors of a share of one half.</summary>
    [Fact]
    public void Simulated_paths_follow_the_forecast_given_the_same_values()
    {
        const int Paths = 4000;
        string[] profiles = ["age=30", "age=85,sex=M"];
        using var scratch = new Scratch();
        Tool.Succeeds(["fit", .. Patients, "-o", scratch["model.json"]]);
        foreach (string given in profiles)
        {
            string[] question = [scratch["model.json"], "--from", "ward", "--horizon", "8", "--given", given];
            Row expected = Tool.Csv(["forecast", .. question]).Single(row => row["time"] == "8" && row["state"] == "home");

            List<Row> stays = Tool.Csv(["simulate", .. question, "--paths", $"{Paths}"]);

            double shareAtHome = stays.GroupBy(row => row["id"]).Average(path => path.Last()["state"] == "home" ? 1.0 : 0);
            Near(expected.Number("mean"), shareAtHome, 4 * Math.Sqrt(0.25 / Paths));
        }
    }

    [Fact]
    public void A_difference_between_groups_is_that_of_their_forecasts()
    {
        string[] fleet = [Files.Example("fleet.csv"), "--by", "site"];
        string[] question = ["reach", .. fleet, "--from", "running", "--to", "degraded", "--horizon", "40", "--draws", "400"];
        List<Row> bySite = Tool.Csv(question);
        double MeanAt(string site) => bySite.Last(row => row["group"] == site).Number("mean");

        Row difference = Tool.Csv([.. question, "--given", "site=Hillside", "--versus", "site=Quarry"])[^1];

        Near(MeanAt("Hillside") - MeanAt("Quarry"), difference.Number("mean"), 1e-9);
        Assert.InRange(difference.Number("mean"), difference.Number("lower") + 0.01, difference.Number("upper") - 0.01);
    }

    [Theory]
    [InlineData("patients.csv", 0, "--covariates", "age,sex,treatment", "ward")]
    [InlineData("fleet.csv", 1, "--by", "site", "running")]
    public void Saved_updated_and_merged_models_answer_as_the_data_do(string name, int idColumn, string flag, string columns, string from)
    {
        using var scratch = new Scratch();
        string[] lines = File.ReadAllLines(Files.Example(name));
        string WritePart(string part, IEnumerable<string> rows) => scratch.Write($"{part}.csv", string.Join('\n', rows.Prepend(lines[0])));
        string FitAndSave(string file)
        {
            string model = scratch[$"{Path.GetFileNameWithoutExtension(file)}.json"];
            Tool.Succeeds("fit", file, flag, columns, "-o", model);
            return model;
        }

        List<Row> Forecast(string[] inputs) => Tool.Csv(["forecast", .. inputs, "--from", from, .. TenSteps]);

        ILookup<bool, string> byOddId = lines[1..].ToLookup(line => line.Split(',')[idColumn][^1] % 2 == 1);
        string[] saved = [FitAndSave(Files.Example(name))];
        string[] updated = [FitAndSave(WritePart("early", lines[1..900])), WritePart("late", lines[900..])];
        string[] merged = [FitAndSave(WritePart("odd", byOddId[true])), FitAndSave(WritePart("even", byOddId[false]))];
        List<Row> expected = Forecast([Files.Example(name), flag, columns]);
        foreach (string[] inputs in new[] { saved, updated, merged })
        {
            List<Row> actual = Forecast(inputs);

            Assert.Equal(expected.Count, actual.Count);
            Assert.All(expected.Zip(actual), pair => Near(pair.First.Number("mean"), pair.Second.Number("mean"), 1e-6, inputs[0]));
        }
    }

    [Fact]
    public void Without_given_values_the_answer_says_that_it_is_an_average()
    {
        Tool run = Tool.Succeeds(["forecast", .. Patients, "--horizon", "2", "--draws", "50"]);

        Assert.Contains("veraged over", run.Error);
    }

    [Fact]
    public void The_report_shows_effects_and_groups()
    {
        string[] inputs = [Files.Example("patients.csv"), "--covariates", "age", "--by", "treatment"];

        string page = Tool.Succeeds(["report", .. inputs, "--draws", "100", "-o", "-"]).Output;

        Assert.All(["What makes a difference", "Groups side by side", "Can it be trusted?"], title => Assert.Contains(title, page));
    }
}
