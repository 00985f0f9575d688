using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class TimeCommand : QuestionCommand
{
    private readonly Flag value = new("--value", "A=100,A:B=5", "What a unit of time in a state, or a move, is worth.", repeats: true);
    private readonly Flag discount = new("--discount", "R", "The rate per unit of time: a value at time t counts (1 + R)^-t.");

    public override string Example =>
        "sojourn time examples/pumps.csv --from running --horizon 365 --value stopped=-800,degraded:stopped=-5000";

    protected override Flag[] Own => [Horizon, value, discount];

    public override void Run(Call call)
    {
        if (!call.Has(value))
        {
            call.Forbid(discount, "applies to values. Give them with --value, such as --value A=1 for discounted time.");
        }

        var amounts = call.Amounts(value, _ => true, "numbers").ToLookup(amount => Call.Split(amount.Key, ':').Count > 1);
        Values? values = !call.Has(value)
            ? null
            : new Values
            {
                PerTime = amounts[false].ToDictionary(amount => Call.Unescape(amount.Key), amount => amount.Value),
                PerMove = amounts[true].ToDictionary(amount => Call.Pair(value, amount.Key, ':'), amount => amount.Value),
                Discount = call.Number(discount, rate => rate >= 0, "a rate of zero or more") ?? 0,
            };
        Ask(
            call,
            new Form<TimeRow>("quantity,state", "mean,lower,upper,mcse", row =>
                [row.Quantity, row.State, Amount(row.Mean), Amount(row.Lower), Amount(row.Upper), Error(row.Mcse)]
            ),
            (model, start, horizon, options) => model.TimeInStates(start, horizon, values, options, call.Cancellation)
        );
    }
}
