using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class LongRunCommand : QuestionCommand
{
    public override string Example => "sojourn longrun examples/pumps.csv";

    protected override Flag[] Own => [];

    public override void Run(Call call) =>
        Ask(
            call,
            new Form<QuantityRow>("quantity,state", "mean,median,lower,upper,mcse", row =>
                [row.Quantity, row.State, Amount(row.Mean), Amount(row.Median), Amount(row.Lower), Amount(row.Upper), Error(row.Mcse)]
            ),
            (model, start, _, options) => model.LongRun(start, options, call.Cancellation)
        );
}
