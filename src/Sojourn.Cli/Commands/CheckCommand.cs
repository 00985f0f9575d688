using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class CheckCommand : SojournCommand
{
    private readonly Flag cutoff = new(
        "--cutoff",
        "TIME",
        "The backtest fits on what was known then. By default, when 60% of the moves had happened."
    );
    private readonly Flag horizon = new("--horizon", "T", "How far the backtest forecasts. By default, the median stay.");

    public override string Example => "sojourn check examples/patients.csv";

    public override string Inputs => "INPUT is a table of data ('-' for standard input).";

    public override string Scope => ", which needs stays that were seen and asks its own questions of them";

    public override IEnumerable<FlagGroup> Flags => [new("The check", cutoff, horizon, Draws.Seed), Output.Group, .. Model.GroupsForStays];

    public override void Run(Call call)
    {
        var check = new CheckOptions { Cutoff = Model.Moment(call, cutoff), Horizon = call.Length(horizon) };
        (DrawOptions options, Action<Sheet> write) = (Draws.Options(call), Output.Writer(call));
        CheckResult result = Model.Load(call, keepStays: true).Check(check, options, call.Cancellation);
        write(
            Sheet.Of("model,metric,value,se", result.Scores, row => [row.Model, row.Metric, Amount(row.Value), Error(row.Se)]) with
            {
                Afterword = result.Verdicts.Select(verdict => $"{(verdict.IsConcern ? "Concern: " : "")}{verdict.Question} {verdict.Template.Render(FlagNames.Of)}"),
            }
        );
    }
}
