using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Reporting;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class CensusCommand() : SojournCommand(hasChart: true)
{
    private readonly Flag arrivals = new(
        "--arrivals",
        "A=2.5",
        "The rate per unit of time at which new subjects enter a state.",
        repeats: true
    );

    public override string Example => "sojourn census examples/pumps.csv --horizon 30";

    public override IEnumerable<FlagGroup> Flags =>
        [new("The question", Horizon, AsOf, arrivals, Given.Given, Given.Overall), Output.Group, Draws.Group, .. Model.Groups];

    public override void Run(Call call)
    {
        (Duration? horizon, Moment? asOf, DrawOptions options, Action<Sheet> write) = (
            call.Length(Horizon),
            Model.Moment(call, AsOf),
            Draws.Options(call),
            Output.Writer(call)
        );
        var rates = call.Amounts(arrivals, rate => rate >= 0, "rates of zero or more")
            .ToDictionary(rate => Call.Unescape(rate.Key), rate => rate.Value);
        var form = new Form<CensusRow>("time,state", "mean,lower,upper", row =>
            [row.Time, row.State, Amount(row.Mean), row.Lower, row.Upper]
        )
        {
            Chart = Charts.Of,
        };
        SemiMarkovModel model = Given.Apply(call, Model.Load(call));
        SayUnit(call, model);
        call.Forbid(
            arrivals,
            "would enter every group alike. Say whose they are, as in --given COLUMN=GROUP, or give --overall.",
            when: model.Groups.Count > 0 && !call.Has(Given.Overall)
        );
        horizon ??= model.Groups.Count > 0 ? CommonHorizon(call, model, null) : default(Duration?);
        write(
            Given.ByGroup(call, model, null, group =>
                form.Of(group, group.Census(horizon, asOf, rates, options, call.Cancellation), options.KeepDraws)
            )
        );
    }
}
