using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Estimation;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class TimeCommand : QuestionCommand
{
    private const string Figures = "mean,lower,upper,mcse";

    private readonly Flag value = Flag.List("--value", "A=100,A:B=5", "What a unit of time in a state, or a move, is worth.");
    private readonly Flag discount = Flag.Value("--discount", "R", "The rate per unit of time: a value at time t counts (1 + R)^-t.");

    public override string Example =>
        "sojourn time examples/pumps.csv --from running --horizon 365 --value stopped=-800,degraded:stopped=-5000";

    protected override Flag[] OwnFlags => [Horizon, value, discount];

    public override void Run(Call call)
    {
        Values? values = ReadValues(call);
        if (!call.Has(At.Flag))
        {
            Ask(call, new AnswerFormat<TimeRow>("quantity,state", Figures, CellsOf), UpToHorizon);
            return;
        }

        // Each chosen time is a horizon of its own, which a column names.
        var format = new AnswerFormat<(double Time, TimeRow Row)>("time,quantity,state", Figures, row => [row.Time, .. CellsOf(row.Row)]);
        Ask(
            call,
            format,
            (model, start, horizon, options) =>
                AnswerRows.Convert(UpToHorizon(model, start, horizon, options), row => (horizon!.Value.Value, row))
        );

        Answer<TimeRow> UpToHorizon(SemiMarkovModel model, Start? start, Duration? horizon, DrawOptions options) =>
            model.TimeInStates(start, horizon, values, options, call.Cancellation);
    }

    private static Cell[] CellsOf(TimeRow row) =>
        [row.Quantity, row.State, Amount(row.Mean), Amount(row.Lower), Amount(row.Upper), StandardError(row.Mcse)];

    private Values? ReadValues(Call call)
    {
        if (!call.Has(value))
        {
            call.Forbid(discount, "applies to values. Give them with --value, such as --value A=1 for discounted time.");
            return null;
        }

        return ValueFlag.Read(call, value) with
        {
            Discount = call.Number(discount, rate => rate >= 0, "a rate of zero or more") ?? 0,
        };
    }
}
