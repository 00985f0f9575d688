using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Reporting.Figures;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class ReachCommand() : QuestionCommand(hasChart: true)
{
    private readonly Flag to = Flag.List("--to", "A,B", "The states to be reached; any one of them counts.");
    private readonly Flag quantiles = Flag.List(
        "--quantiles",
        "P,Q",
        "Give the times by which reaching them is this likely; 0.5 is the median time."
    );

    public override string Example => "sojourn reach examples/pumps.csv --from degraded --elapsed 9 --to stopped --horizon 30";

    protected override Flag[] OwnFlags => [to, Horizon, quantiles];

    public override void Run(Call call)
    {
        string[] targets = call.RequiredList(to);
        if (call.Has(quantiles))
        {
            AskQuantiles(call, targets);
        }
        else
        {
            AskProbabilities(call, targets);
        }
    }

    protected override bool RowsDependOnHorizon(Call call) => !call.Has(quantiles);

    private static Cell[] CellsOf(ReachRow row) =>
        [row.Time, Probability(row.Mean), Probability(row.Lower), Probability(row.Upper), StandardError(row.Mcse)];

    private static Cell[] CellsOf(ReachQuantileRow row) => [row.Quantile, row.Time, row.Lower, row.Upper];

    private void AskProbabilities(Call call, string[] targets)
    {
        var format = new AnswerFormat<ReachRow>("time", "mean,lower,upper,mcse", CellsOf)
        {
            ChartsOf = (model, rows) => [AnswerCharts.Reach(model, rows, targets)],
            TimeOf = row => row.Time,
        };
        Ask(call, format, (model, start, horizon, options) => model.Reach(targets, start, horizon, options, call.Cancellation));
    }

    private void AskQuantiles(Call call, string[] targets)
    {
        call.Forbid(At.Flag, "picks times, and --quantiles finds them. Give one.");
        double[] probabilities = Array.ConvertAll(call.RequiredList(quantiles), ParseProbability);
        var format = new AnswerFormat<ReachQuantileRow>("quantile", "time,lower,upper", CellsOf);
        Ask(
            call,
            format,
            (model, start, horizon, options) => model.ReachQuantiles(targets, probabilities, start, horizon, options, call.Cancellation)
        );
    }

    private double ParseProbability(string text) =>
        quantiles.ParseNumber(text, probability => probability is > 0 and < 1, "probabilities between 0 and 1");
}
