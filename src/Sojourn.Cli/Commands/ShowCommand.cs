using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class ShowCommand : SojournCommand
{
    private readonly Flag table = new(
        "--table",
        "NAME",
        "stays (how the file was read), counts (the sufficient table), transitions (where stays lead; the default), "
            + "holding (how long they last), exits (both together), effects (of covariates and groups) or emissions (of hidden states)."
    );

    private enum TableName
    {
        Stays,
        Counts,
        Transitions,
        Holding,
        Exits,
        Effects,
        Emissions,
    }

    public override string Example => "sojourn show examples/pumps.csv --table holding --horizon 10";

    public override IEnumerable<FlagGroup> Flags =>
        [new("The table", table, Horizon, Given.Given), Output.Group, Draws.Group, .. Model.Groups];

    public override void Run(Call call)
    {
        TableName name = call.Choice<TableName>(table) ?? TableName.Transitions;
        if (name is not (TableName.Holding or TableName.Exits))
        {
            call.Forbid(Horizon, "applies only to --table holding and --table exits.");
        }

        if (name is TableName.Stays or TableName.Counts)
        {
            call.Forbid(Draws.Raw, "applies to what was learned, and this table shows the data.");
        }

        (Duration? horizon, DrawOptions options, Action<Sheet> write) = (call.Length(Horizon), Draws.Options(call), Output.Writer(call));
        SemiMarkovModel model = Given.Apply(call, Model.Load(call, keepStays: name == TableName.Stays));
        write(
            name == TableName.Effects
                ? Ratios(model, model.Effects(options, call.Cancellation), options.KeepDraws)
                : Given.ByGroup(call, model, null, group => Show(call, name, group, horizon, options))
        );
    }

    private static Sheet Ratios(SemiMarkovModel model, Answer<EffectRow> rows, bool raw) =>
        new Form<EffectRow>("from,to,covariate", "mean,lower,upper", row =>
            [row.From, row.To, row.Covariate, Amount(row.Mean), Amount(row.Lower), Amount(row.Upper)]
        ).Of(rows, raw) with
        {
            ForReading = raw
                ? null
                : Sheet.Of("from,to,covariate,hazard_ratio,lower,upper", model.Model.Covariates!.PerRoundAmount(rows), row =>
                    [row.From, row.To, row.Covariate, Amount(Math.Exp(row.Mean)), Amount(Math.Exp(row.Lower)), Amount(Math.Exp(row.Upper))]
                ),
        };

    private static Sheet Show(Call call, TableName name, SemiMarkovModel model, Duration? horizon, DrawOptions options) =>
        name switch
        {
            TableName.Stays => Sheet.Of(
                "id,state,steps,next",
                model.Data?.Stays
                    ?? throw new SojournException(
                        "--table stays needs the rows of data, which this input does not hold. Give the data, or try --table counts."
                    ),
                stay => [stay.Subject, stay.State, stay.UnknownStart ? null : (double?)stay.Steps, stay.Next]
            ),
            TableName.Counts => Sheet.Of(
                "state,entry,steps,next,count",
                model.Data?.Counts
                    ?? throw new SojournException("--table counts needs data or a fitted model. A prior or a known process has no counts."),
                row => [row.State, row.Entry, (double?)row.Steps, row.Next, row.Count]
            ),
            TableName.Emissions => new Form<EmissionRow>("state,parameter", "mean,lower,upper", row =>
                [row.State, row.Parameter, Amount(row.Mean), Amount(row.Lower), Amount(row.Upper)]
            ).Of(model.Emissions(options), options.KeepDraws),
            TableName.Holding => new Form<HoldingRow>("state,time", "at_risk,ended,hazard,survival,lower,upper", row =>
                [
                    row.State,
                    row.Time,
                    row.AtRisk,
                    row.Ended,
                    Probability(row.Hazard),
                    Probability(row.Survival),
                    Probability(row.Lower),
                    Probability(row.Upper),
                ]
            ).Of(model.Holding(horizon, options, call.Cancellation), options.KeepDraws),
            TableName.Exits => new Form<ExitRow>("state,time,next", "mean,lower,upper", row =>
                [row.State, row.Time, row.Next, Probability(row.Mean), Probability(row.Lower), Probability(row.Upper)]
            ).Of(model.Exits(horizon, options, call.Cancellation), options.KeepDraws),
            _ => new Form<TransitionRow>("from,to", "count,mean,lower,upper", row =>
                [row.From, row.To, row.Count, Probability(row.Mean), Probability(row.Lower), Probability(row.Upper)]
            ).Of(model.Transitions(options, call.Cancellation), options.KeepDraws),
        };
}
