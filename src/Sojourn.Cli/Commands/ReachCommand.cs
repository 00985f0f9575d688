using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Reporting;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class ReachCommand() : QuestionCommand(hasChart: true)
{
    private readonly Flag to = new("--to", "A,B", "The states to be reached; any one of them counts.", repeats: true);
    private readonly Flag quantiles = new(
        "--quantiles",
        "P,Q",
        "Give the times by which reaching them is this likely; 0.5 is the median time.",
        repeats: true
    );

    public override string Example => "sojourn reach examples/pumps.csv --from degraded --elapsed 9 --to stopped --horizon 30";

    protected override Flag[] Own => [to, Horizon, quantiles];

    public override void Run(Call call)
    {
        string[] states = call.Required(to);
        if (call.Has(quantiles))
        {
            double[] levels =
            [
                .. call.Required(quantiles)
                    .Select(text => Call.ParseNumber(quantiles, text, p => p is > 0 and < 1, "probabilities between 0 and 1")),
            ];
            Ask(
                call,
                new Form<ReachQuantileRow>("quantile", "time,lower,upper", row => [row.Quantile, row.Time, row.Lower, row.Upper]),
                (model, start, horizon, options) => model.ReachQuantiles(states, levels, start, horizon, options, call.Cancellation)
            );
            return;
        }

        Ask(
            call,
            new Form<ReachRow>("time", "mean,lower,upper,mcse", row =>
                [row.Time, Probability(row.Mean), Probability(row.Lower), Probability(row.Upper), Error(row.Mcse)]
            )
            {
                Chart = (model, rows) => [Charts.Of(model, rows, states)],
            },
            (model, start, horizon, options) => model.Reach(states, start, horizon, options, call.Cancellation)
        );
    }
}
