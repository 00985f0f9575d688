namespace Sojourn.Tests;

/// <summary>Rows and models that cannot be added to a model of subject a, which has numeric times up to 4 and a step of 1.</summary>
public sealed class MismatchedPartTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string model;

    public MismatchedPartTests() => model = Fit("a.json", "a,0,up\na,4,degraded\n");

    [Fact]
    public void Older_rows_are_refused() =>
        Tool.Run("fit", model, WriteRows("old.csv", "a,3,up\n"), "-o", model).Fails(1, "old.csv, line 2", "'a'", "older");

    [Fact]
    public void Dated_rows_are_refused() => Tool.Run("fit", model, WriteRows("dated.csv", "b,2024-01-01,up\n")).Fails(1, "plain numbers");

    [Fact]
    public void A_model_of_the_same_subject_is_refused() =>
        Tool.Run("fit", model, Fit("b.json", "a,5,up\n")).Fails(1, "'a'", "two of the models");

    [Fact]
    public void A_model_with_another_step_is_refused() =>
        Tool.Run("fit", model, Fit("b.json", "b,5,up\n", "--step", "2")).Fails(1, "steps differ");

    [Fact]
    public void A_model_with_another_prior_is_refused() =>
        Tool.Run("fit", model, Fit("b.json", "b,5,up\n", "--prior", Files.Case("tiny-prior.json"))).Fails(1, "different priors");

    public void Dispose() => scratch.Dispose();

    private string WriteRows(string name, string rows) => scratch.Write(name, "id,time,state\n" + rows);

    private string Fit(string name, string rows, params string[] flags)
    {
        Tool.Succeeds(["fit", WriteRows("part.csv", rows), "-o", scratch[name], .. flags]);
        return scratch[name];
    }
}
