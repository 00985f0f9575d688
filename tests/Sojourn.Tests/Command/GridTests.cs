namespace Sojourn.Tests;

/// <summary>Every question on every kind of model: it answers, or says why it cannot.</summary>
public class GridTests
{
    private static readonly string[] NeedRows = ["check", "show --table stays"];
    private static readonly string[] NeedSubjects = ["census", "forecast --each", "show --table counts"];
    private static readonly string[] NeedObservations = ["forecast --observations", "show --table emissions"];
    private static readonly string[] NeedCovariates = ["show --table effects"];

    private static readonly string[] Tables = ["stays", "counts", "transitions", "holding", "exits", "effects", "emissions"];

    private static readonly Dictionary<string, Kind> Kinds = new()
    {
        ["learned"] = new("examples/pumps.csv", "running", "stopped", [.. NeedObservations, .. NeedCovariates]),
        ["fixed prior"] = new("cases/tiny.csv --prior cases/tiny-prior.json", "up", "down", [.. NeedObservations, .. NeedCovariates]),
        ["by duration"] = new("examples/pumps.csv --exits by-duration", "running", "stopped", [.. NeedObservations, .. NeedCovariates]),
        ["covariates"] = new("examples/patients.csv --covariates sex", "ward", "dead", NeedObservations),
        ["groups"] = new("examples/patients.csv --by treatment", "ward", "dead", NeedObservations),
        ["known"] = new("examples/factory.json", "1", "3", [.. NeedRows, .. NeedSubjects, .. NeedObservations, .. NeedCovariates]),
        ["prior"] = new("cases/tiny-prior.json", "up", "down", [.. NeedRows, .. NeedSubjects, .. NeedObservations, .. NeedCovariates]),
        ["hidden"] = new(
            "examples/sensor.csv --observe vibration --hidden 3 --first-stay unknown --sweeps 15",
            "2",
            "1",
            [.. NeedRows, .. NeedCovariates]
        ),
        ["regimes"] = new(
            "examples/sensor.csv --observe vibration --changepoints --until 200 --sweeps 15",
            "1",
            "2",
            ["longrun", .. NeedRows, .. NeedCovariates]
        ),
        ["panel"] = new(
            "examples/inspections.csv --panel --exits by-duration --until 120 --sweeps 15",
            "running",
            "stopped",
            [.. NeedRows, .. NeedObservations, .. NeedCovariates]
        ),
        ["smooth panel"] = new(
            "examples/inspections.csv --panel --until 60 --first-stay unknown --exact stopped",
            "running",
            "stopped",
            ["show --table stays", .. NeedObservations, .. NeedCovariates]
        ),
        ["misread panel with a clock"] = new(
            "examples/inspections.csv --panel --until 40 --emission categorical --context clock",
            "running",
            "stopped",
            ["show --table stays", "longrun", .. NeedCovariates]
        ),
    };

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_question_answers_or_says_why_not(string name)
    {
        Kind kind = Kinds[name];

        Assert.All(QuestionsFor(kind), question => AssertAnswersOrRefuses(kind, question));
    }

    private static Question[] QuestionsFor(Kind kind)
    {
        const string Ahead = "--horizon 6 --draws 40";
        string start = $"--from {kind.From} --elapsed 2";
        return
        [
            new("forecast", $"{start} {Ahead}"),
            new("forecast --each", Ahead),
            new("forecast --observations", $"{start} {Ahead}"),
            new("forecast --method paths", $"{start} {Ahead}"),
            new("reach", $"--to {kind.To} {start} {Ahead}"),
            new("reach --quantiles 0.1", $"--to {kind.To} {start} {Ahead}"),
            new("time", $"{start} {Ahead}"),
            new("census", Ahead),
            new("reliability", $"--up {kind.From} {start} {Ahead}"),
            new("longrun", $"{start} --draws 40"),
            new("simulate", $"{start} --horizon 6"),
            new("check", ""),
            new("report -o -", $"{start} {Ahead}"),
            .. Tables.Select(table => new Question($"show --table {table}", "--draws 40")),
        ];
    }

    private static void AssertAnswersOrRefuses(Kind kind, Question question)
    {
        string[] words = $"{question.Name} {kind.Input} {question.Flags}".Split(' ', StringSplitOptions.RemoveEmptyEntries);

        Tool run = Tool.Run(Array.ConvertAll(words, WithFullPath));

        if (kind.Refused.Contains(question.Name))
        {
            run.Fails(Tool.BadInput, "need");
            return;
        }

        Assert.True(run.Exit == 0 && run.Lines.Length > 1, run.Error);
        Assert.DoesNotContain("NaN", run.Output);
    }

    private static string WithFullPath(string word) =>
        word.Split('/') switch
        {
            ["examples", string name] => Files.Example(name),
            ["cases", string name] => Files.Case(name),
            _ => word,
        };

    /// <param name="Input">The file and the flags that give such a model.</param>
    /// <param name="From">A state to start from.</param>
    /// <param name="To">A state to reach.</param>
    /// <param name="Refused">The names of the questions that it cannot answer.</param>
    private sealed record Kind(string Input, string From, string To, string[] Refused);

    private sealed record Question(string Name, string Flags);
}
