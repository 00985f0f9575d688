using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Diagnostics;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class CheckCommand : SojournCommand
{
    private readonly Flag cutoff = Flag.Value(
        "--cutoff",
        "TIME",
        "The backtest fits on what was known then. By default, when 60% of the moves had happened."
    );
    private readonly Flag backtestHorizon = Flag.Value("--horizon", "T", "How far the backtest forecasts. By default, the median stay.");

    public override string Example => "sojourn check examples/patients.csv";

    public override string InputHelp => "INPUT is a table of data ('-' for standard input).";

    public override string Scope => ", which needs stays or visits and asks its own questions of them";

    public override IEnumerable<FlagGroup> FlagGroups =>
        [new("The check", cutoff, backtestHorizon, Draws.Seed), Output.Group, .. Model.Groups];

    public override void Run(Call call)
    {
        var check = new CheckOptions { Cutoff = Model.ReadMoment(call, cutoff), Horizon = call.Length(backtestHorizon) };
        DrawOptions options = Draws.Read(call);
        Destination destination = Output.Read(call);

        SemiMarkovModel model = Model.Load(call, keepStays: true);
        CheckResult result = model.Check(check, options, call.Cancellation);
        var scores = Sheet.Of("model,metric,value,se", result.Scores, CellsOf);
        destination.Write(scores with { Afterword = result.Verdicts.Select(AsNote) });
    }

    private static Cell[] CellsOf(CheckRow row) => [row.Model, row.Metric, Amount(row.Value), StandardError(row.Se)];

    private static Note AsNote(Verdict verdict)
    {
        string lead = verdict.IsConcern ? "Concern: " : "";
        return new Note(NoteCode.Verdict, $"{lead}{verdict.Question} {verdict.Template}");
    }
}
