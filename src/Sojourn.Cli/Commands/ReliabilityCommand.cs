using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class ReliabilityCommand : QuestionCommand
{
    private readonly Flag up = new("--up", "A,B", "The states in which the thing works. All others count as down.", repeats: true);

    public override string Example => "sojourn reliability examples/pumps.csv --from running --up running,degraded --horizon 90";

    protected override Flag[] Own => [up, Horizon];

    public override void Run(Call call)
    {
        string[] states = call.Required(up);
        Ask(
            call,
            new Form<QuantityRow>("quantity,time", "mean,median,lower,upper,mcse", row =>
                [row.Quantity, row.Time, Amount(row.Mean), Amount(row.Median), Amount(row.Lower), Amount(row.Upper), Error(row.Mcse)]
            ),
            (model, start, horizon, options) => model.Reliability(states, start, horizon, options, call.Cancellation)
        );
    }
}
