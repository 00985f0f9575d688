using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class ReliabilityCommand : QuestionCommand
{
    private readonly Flag up = Flag.List("--up", "A,B", "The states in which the thing works. All others count as down.");
    private readonly Flag planned = Flag.List("--planned", "A,B", "Planned stops, which are downtime but not failures.");

    public override string Example => "sojourn reliability examples/pumps.csv --from running --up running,degraded --horizon 90";

    protected override Flag[] OwnFlags => [up, planned, Horizon];

    public override void Run(Call call)
    {
        string[] upStates = call.RequiredList(up);
        string[] stops = call.List(planned);
        var format = new AnswerFormat<QuantityRow>("quantity,time", "mean,median,lower,upper,mcse", CellsOf) { TimeOf = row => row.Time };
        Ask(call, format, (model, start, horizon, options) =>
            model.ReliabilityWithPlannedStops(upStates, stops, start, horizon, options, call.Cancellation)
        );
    }

    private static Cell[] CellsOf(QuantityRow row) =>
        [row.Quantity, row.Time, Amount(row.Mean), Amount(row.Median), Amount(row.Lower), Amount(row.Upper), StandardError(row.Mcse)];
}
