namespace Sojourn.Tests;

/// <summary>Every question on every kind of model: it answers, or says why it cannot.</summary>
public class GridTests
{
    private static readonly string[] NeedRows = ["check", "show --table stays"],
        NeedSubjects = ["census", "forecast --each", "show --table counts"];
    private static readonly string[] NeedObservations = ["forecast --observations", "show --table emissions"],
        NeedCovariates = ["show --table effects"];

    private static readonly Dictionary<string, (string Input, string From, string To, string[] Refused)> Kinds = new()
    {
        ["learned"] = ("examples/pumps.csv", "running", "stopped", [.. NeedObservations, .. NeedCovariates]),
        ["fixed prior"] = ("cases/tiny.csv --prior cases/tiny-prior.json", "up", "down", [.. NeedObservations, .. NeedCovariates]),
        ["by duration"] = ("examples/pumps.csv --exits by-duration", "running", "stopped", [.. NeedObservations, .. NeedCovariates]),
        ["covariates"] = ("examples/patients.csv --covariates sex", "ward", "dead", NeedObservations),
        ["groups"] = ("examples/patients.csv --by treatment", "ward", "dead", NeedObservations),
        ["known"] = ("examples/factory.json", "1", "3", [.. NeedRows, .. NeedSubjects, .. NeedObservations, .. NeedCovariates]),
        ["prior"] = ("cases/tiny-prior.json", "up", "down", [.. NeedRows, .. NeedSubjects, .. NeedObservations, .. NeedCovariates]),
        ["hidden"] = (
            "examples/sensor.csv --observe vibration --hidden 3 --first-stay unknown --sweeps 15",
            "2",
            "1",
            [.. NeedRows, .. NeedCovariates]
        ),
        ["regimes"] = (
            "examples/sensor.csv --observe vibration --changepoints --until 200 --sweeps 15",
            "1",
            "2",
            ["longrun", .. NeedRows, .. NeedCovariates]
        ),
        ["panel"] = (
            "examples/inspections.csv --panel --exits by-duration --until 120 --sweeps 15",
            "running",
            "stopped",
            [.. NeedRows, .. NeedObservations, .. NeedCovariates]
        ),
    };

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_question_answers_or_says_why_not(string kind)
    {
        (string input, string from, string to, string[] refused) = Kinds[kind];
        string start = $"--from {from} --elapsed 2",
            ahead = "--horizon 6 --draws 40";
        (string Name, string Flags)[] questions =
        [
            ("forecast", $"{start} {ahead}"),
            ("forecast --each", ahead),
            ("forecast --observations", $"{start} {ahead}"),
            ("forecast --method paths", $"{start} {ahead}"),
            ("reach", $"--to {to} {start} {ahead}"),
            ("reach --quantiles 0.1", $"--to {to} {start} {ahead}"),
            ("time", $"{start} {ahead}"),
            ("census", ahead),
            ("reliability", $"--up {from} {start} {ahead}"),
            ("longrun", $"{start} --draws 40"),
            ("simulate", $"{start} --horizon 6"),
            ("check", ""),
            ("report -o -", $"{start} {ahead}"),
            .. ((string[])["stays", "counts", "transitions", "holding", "exits", "effects", "emissions"]).Select(table =>
                ($"show --table {table}", "--draws 40")
            ),
        ];
        Assert.All(questions, question =>
        {
            Tool run = Tool.Run([
                .. $"{question.Name} {input} {question.Flags}"
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(word =>
                        word.Split('/') switch
                        {
                            ["examples", string name] => Files.Example(name),
                            ["cases", string name] => Files.Case(name),
                            _ => word,
                        }
                    ),
            ]);
            if (refused.Contains(question.Name))
            {
                run.Fails(question.Name == "check" && input.Contains("--sweeps") ? 2 : 1, "need");
                return;
            }

            Assert.True(run.Exit == 0 && run.Lines.Length > 1, run.Error);
            Assert.DoesNotContain("NaN", run.Output);
        });
    }
}
