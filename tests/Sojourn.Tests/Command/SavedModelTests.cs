namespace Sojourn.Tests;

/// <summary>Saving a model, asking it questions, and continuing it. Expected: the answers of the same data without saving.</summary>
public sealed class SavedModelTests : IDisposable
{
    private const string WideTable = "id,jan,feb,mar,apr\na,up,up,up,down\nb,up,down,down,up\n";

    private static readonly string Pumps = Files.Example("pumps.csv");

    private readonly Scratch scratch = new();

    private string Model => scratch["model.json"];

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
        string[] data = [Pumps, "--prior", prior, "--allow", "stopped:degraded"];

        Tool.Succeeds(["fit", .. data, "-o", Model]);

        Tool fromData = Tool.Succeeds([.. question, .. data, "--format", "csv"]);
        Tool fromModel = Tool.Succeeds([.. question, Model, "--format", "csv"]);
        Assert.Equal(fromData.Output, fromModel.Output);
    }

    [Fact]
    public void A_model_saved_without_ids_answers_for_the_cohort_but_not_for_a_subject()
    {
        Tool.Succeeds("fit", Pumps, "-o", Model, "--no-subjects");

        Assert.DoesNotContain("P03", File.ReadAllText(Model));
        Assert.Equal(Tool.Succeeds("forecast", Pumps).Output, Tool.Succeeds("forecast", Model).Output);
        Tool.Run("forecast", Model, "--subject", "P03").Fails(Tool.BadInput, "no ids", "--from");
    }

    [Fact]
    public void A_wide_table_sent_again_is_refused()
    {
        string table = FitJanuaryAndFebruary();

        Tool.Run("fit", Model, table).Fails(Tool.BadInput, "line 2", "'a'", "--columns");
        Tool.Run("fit", Model, table, "--columns", "feb:apr").Fails(Tool.BadInput, "already holds");
    }

    [Fact]
    public void New_columns_of_a_wide_table_continue_the_model()
    {
        string table = FitJanuaryAndFebruary();

        Tool continued = Tool.Succeeds("fit", Model, table, "--columns", "mar:apr", "-o", Model);

        Assert.Contains("follow what the model holds for 2 subjects", continued.Error);
        Tool allAtOnce = Tool.Succeeds("show", table, "--columns", "jan:apr", "--table", "counts");
        Assert.Equal(allAtOnce.Output, Tool.Succeeds("show", Model, "--table", "counts").Output);
    }

    [Fact]
    public void A_continued_model_refuses_its_earlier_columns_but_takes_its_latest_for_a_new_subject()
    {
        string table = FitJanuaryAndFebruary();
        Tool.Succeeds("fit", Model, table, "--columns", "mar:apr", "-o", Model);
        string newSubject = scratch.Write("other.csv", "id,mar,apr\nc,up,up\n");

        Tool.Run("fit", Model, table, "--columns", "jan:feb").Fails(Tool.BadInput, "already holds");
        Assert.StartsWith("3 subjects", Tool.Succeeds("fit", Model, newSubject).Output);
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>Saves a model of the wide table's first two months, and returns the table's path.</summary>
    private string FitJanuaryAndFebruary()
    {
        string table = scratch.Write("wide.csv", WideTable);
        Tool.Succeeds("fit", table, "--columns", "jan:feb", "-o", Model);
        return table;
    }
}
