using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class LongRunCommand : QuestionCommand
{
    public override string Example => "sojourn longrun examples/pumps.csv";

    protected override Flag[] OwnFlags => [];

    public override void Run(Call call)
    {
        call.Forbid(At.Flag, "picks times, and the long run has none. 'sojourn forecast' has.");
        var format = new AnswerFormat<QuantityRow>("quantity,state", "mean,median,lower,upper,mcse", CellsOf);
        Ask(call, format, (model, start, _, options) => model.LongRun(start, options, call.Cancellation));
    }

    private static Cell[] CellsOf(QuantityRow row) =>
        [row.Quantity, row.State, Amount(row.Mean), Amount(row.Median), Amount(row.Lower), Amount(row.Upper), StandardError(row.Mcse)];
}
