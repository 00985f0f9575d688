using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Diagnostics;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class ShowCommand : SojournCommand
{
    private readonly Flag table = Flag.Value(
        "--table",
        "NAME",
        "stays (how the file was read), counts (the sufficient table), transitions (where stays lead; the default), "
            + "holding (how long they last), exits (both together), effects (of covariates and groups), "
            + "context (its terms) or emissions (of hidden states)."
    );

    private enum TableName
    {
        Stays,
        Counts,
        Transitions,
        Holding,
        Exits,
        Effects,
        Context,
        Emissions,
    }

    public override string Example => "sojourn show examples/pumps.csv --table holding --horizon 10";

    public override IEnumerable<FlagGroup> FlagGroups =>
        [new("The table", table, Horizon, Given.Values), Output.Group, Draws.Group, .. Model.Groups];

    public override void Run(Call call)
    {
        TableName name = call.Choice<TableName>(table) ?? TableName.Transitions;
        bool runsOverTime = name is TableName.Holding or TableName.Exits;
        bool showsData = name is TableName.Stays or TableName.Counts;
        call.Forbid(Horizon, "applies only to --table holding and --table exits.", when: !runsOverTime);
        call.Forbid(Draws.Raw, "applies to what was learned, and this table shows the data.", when: showsData);
        Duration? horizon = call.Length(Horizon);
        DrawOptions options = Draws.Read(call);
        Destination destination = Output.Read(call);

        // The effects compare the groups, and the context is the same for all, so neither is given for each group.
        SemiMarkovModel model = LoadGivenModel(call, keepStays: name == TableName.Stays);
        destination.Write(
            name is TableName.Effects or TableName.Context ? TableOf(model) : Given.AskByGroup(call, model, start: null, TableOf)
        );

        Sheet TableOf(SemiMarkovModel group) =>
            name switch
            {
                TableName.Stays => Stays(group),
                TableName.Counts => Counts(group),
                TableName.Holding => Holding(group.Holding(horizon, options, call.Cancellation), options.KeepDraws),
                TableName.Exits => Exits(group.Exits(horizon, options, call.Cancellation), options.KeepDraws),
                TableName.Effects => Effects(group, group.Effects(options, call.Cancellation), options.KeepDraws),
                TableName.Context => Context(group.ContextEffects(options, call.Cancellation), options.KeepDraws),
                TableName.Emissions => Emissions(group.Emissions(options), options.KeepDraws),
                _ => Transitions(group.Transitions(options, call.Cancellation), options.KeepDraws),
            };
    }

    private static Sheet Stays(SemiMarkovModel model)
    {
        static Cell[] CellsOf(Stay stay) => [stay.Subject, stay.State, stay.UnknownStart ? Empty : stay.Steps, stay.Next];

        IEnumerable<Stay> stays = model.Data?.Stays
            ?? throw new SojournException(
                ErrorCode.NotApplicable,
                $"--table stays needs the rows of data, which this input does not hold. Give the data, or try --table counts."
            );
        return Sheet.Of("id,state,steps,next", stays, CellsOf);
    }

    private static Sheet Counts(SemiMarkovModel model)
    {
        static Cell[] CellsOf(StayCount row) => [row.State, row.Entry, (double?)row.Steps, row.Next, row.Count];

        IEnumerable<StayCount> counts = model.Data?.Counts
            ?? throw new SojournException(
                ErrorCode.NotApplicable,
                $"--table counts needs data or a fitted model. A prior or a known process has no counts."
            );
        return Sheet.Of("state,entry,steps,next,count", counts, CellsOf);
    }

    private static Sheet Transitions(Answer<TransitionRow> answer, bool everyDraw)
    {
        static Cell[] CellsOf(TransitionRow row) =>
            [row.From, row.To, row.Count, Probability(row.Mean), Probability(row.Lower), Probability(row.Upper)];

        return new AnswerFormat<TransitionRow>("from,to", "count,mean,lower,upper", CellsOf).ToSheet(answer, everyDraw);
    }

    private static Sheet Holding(Answer<HoldingRow> answer, bool everyDraw)
    {
        static Cell[] CellsOf(HoldingRow row) =>
            [
                row.State,
                row.Time,
                row.AtRisk,
                row.Ended,
                Probability(row.Hazard),
                Probability(row.Survival),
                Probability(row.Lower),
                Probability(row.Upper),
            ];

        return new AnswerFormat<HoldingRow>("state,time", "at_risk,ended,hazard,survival,lower,upper", CellsOf).ToSheet(answer, everyDraw);
    }

    private static Sheet Exits(Answer<ExitRow> answer, bool everyDraw)
    {
        static Cell[] CellsOf(ExitRow row) =>
            [row.State, row.Time, row.Next, Probability(row.Mean), Probability(row.Lower), Probability(row.Upper)];

        return new AnswerFormat<ExitRow>("state,time,next", "mean,lower,upper", CellsOf).ToSheet(answer, everyDraw);
    }

    /// <summary>CSV and JSON give log hazard ratios per unit. The table for reading gives hazard ratios per round amount.</summary>
    private static Sheet Effects(SemiMarkovModel model, Answer<EffectRow> answer, bool everyDraw)
    {
        static Cell[] LogRatios(EffectRow row) => [row.From, row.To, row.Covariate, Amount(row.Mean), Amount(row.Lower), Amount(row.Upper)];

        static Cell[] Ratios(EffectRow row) =>
            [row.From, row.To, row.Covariate, Amount(Math.Exp(row.Mean)), Amount(Math.Exp(row.Lower)), Amount(Math.Exp(row.Upper))];

        Sheet sheet = new AnswerFormat<EffectRow>("from,to,covariate", "mean,lower,upper", LogRatios).ToSheet(answer, everyDraw);
        if (everyDraw)
        {
            return sheet;
        }

        EffectRow[] perRoundAmount = model.Covariates!.PerRoundAmount(answer);
        return sheet with { ForReading = Sheet.Of("from,to,covariate,hazard_ratio,lower,upper", perRoundAmount, Ratios) };
    }

    private static Sheet Context(Answer<ContextRow> answer, bool everyDraw)
    {
        static Cell[] CellsOf(ContextRow row) =>
            [row.From, row.To, row.Term, row.At, Amount(row.Mean), Amount(row.Lower), Amount(row.Upper)];

        return new AnswerFormat<ContextRow>("from,to,term,at", "mean,lower,upper", CellsOf).ToSheet(answer, everyDraw);
    }

    private static Sheet Emissions(Answer<EmissionRow> answer, bool everyDraw)
    {
        static Cell[] CellsOf(EmissionRow row) => [row.State, row.Parameter, Amount(row.Mean), Amount(row.Lower), Amount(row.Upper)];

        return new AnswerFormat<EmissionRow>("state,parameter", "mean,lower,upper", CellsOf).ToSheet(answer, everyDraw);
    }
}
