using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Diagnostics;
using Sojourn.Reporting.Figures;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class CensusCommand() : SojournCommand(hasChart: true)
{
    private readonly TotalFlags totals = new();

    public override string Example => "sojourn census examples/pumps.csv --horizon 30";

    public override IEnumerable<FlagGroup> FlagGroups =>
        [
            new(
                "The question",
                [
                    Horizon,
                    .. totals.Flags,
                    Model.Arrivals.Flag,
                    Model.New,
                    At.Flag,
                    AsOf,
                    Given.Values,
                    Given.Overall,
                    Model.Scenario,
                    .. WhatIfs.Flags,
                    Difference,
                ]
            ),
            Output.Group,
            Draws.Group,
            .. Model.Groups,
        ];

    public override void Run(Call call)
    {
        Duration? horizon = call.Length(Horizon);
        Moment? asOf = Model.ReadMoment(call, AsOf);
        DrawOptions options = Draws.Read(call);
        Destination destination = Output.Read(call);
        CensusOptions census = Model.Arrivals.AddTo(totals.Read(call), call) with { AsOf = asOf, Paired = call.Has(Difference) };
        AnswerFormat<CensusRow> format = FormatOf(census);
        ChosenTimes? times = ReadChosenTimes(call, isOfEachSubject: false);

        (string, Option)[] asked = census.AmountColumn is string column ? [(column, Option.Amount)] : [];
        SemiMarkovModel model = LoadGivenModel(call, keepStays: census.LearnArrivals, asked);
        census = census with { ArrivalSchedule = Model.Arrivals.ReadSchedule(call, model) };
        WhatIf whatIf = ReadWhatIf(call, model);
        NoteUnit(call, model);
        if (model.Groups.Count > 0 && !census.LearnArrivals)
        {
            call.Forbid(
                Model.Arrivals.Flag,
                "would enter every group alike. Say whose they are, as in --given COLUMN=GROUP, or give --overall.",
                when: !call.Has(Given.Overall)
            );
        }

        if (times is null && (model.Groups.Count > 0 || whatIf.WantsDifference))
        {
            horizon ??= ChooseSharedHorizon(call, model, start: null);
        }

        destination.Write(Given.AskByGroup(call, model, start: null, AskGroup));

        Sheet AskGroup(SemiMarkovModel group)
        {
            SemiMarkovModel changed = whatIf.Apply(group);
            Answer<CensusRow> Count(Duration? last) =>
                whatIf.Ask(group, changed, options, (asked, drawing) =>
                    asked.Totals(census with { Horizon = last }, drawing, call.Cancellation)
                );

            Answer<CensusRow> answer = times is null
                ? Count(horizon)
                : format.AnswerAt(times.For(group, start: null, asOf), last => Count(last));
            return format.ToSheetWithCharts(group, answer, options.KeepDraws);
        }
    }

    private static AnswerFormat<CensusRow> FormatOf(CensusOptions census)
    {
        bool hasLimit = (census.Above ?? census.AboveShare) is not null;
        Cell Bound(double figure) => census.HasAmounts ? Amount(figure) : figure;
        Cell[] CellsOf(CensusRow row)
        {
            Cell[] cells = [row.Time, row.State, Amount(row.Mean), Bound(row.Lower), Bound(row.Upper)];
            return hasLimit ? [.. cells, Probability(row.ProbabilityAbove)] : cells;
        }

        return new AnswerFormat<CensusRow>("time,state", hasLimit ? "mean,lower,upper,p_above" : "mean,lower,upper", CellsOf)
        {
            ChartsOf = (model, answer) => AnswerCharts.Totals(model, answer, census),
            TimeOf = row => row.Time,
        };
    }
}
