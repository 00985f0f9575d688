using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Reporting.Figures;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class CensusCommand() : SojournCommand(hasChart: true)
{
    private readonly Flag arrivals = Flag.List("--arrivals", "A=2.5", "The rate per unit of time at which new subjects enter a state.");

    public override string Example => "sojourn census examples/pumps.csv --horizon 30";

    public override IEnumerable<FlagGroup> FlagGroups =>
        [
            new("The question", Horizon, Model.New, At.Flag, AsOf, arrivals, Given.Values, Given.Overall, Model.Scenario, Difference),
            Output.Group,
            Draws.Group,
            .. Model.Groups,
        ];

    private static AnswerFormat<CensusRow> Format =>
        new("time,state", "mean,lower,upper", row => [row.Time, row.State, Amount(row.Mean), row.Lower, row.Upper])
        {
            ChartsOf = AnswerCharts.Census,
            TimeOf = row => row.Time,
        };

    public override void Run(Call call)
    {
        Duration? horizon = call.Length(Horizon);
        Moment? asOf = Model.ReadMoment(call, AsOf);
        DrawOptions options = Draws.Read(call);
        Destination destination = Output.Read(call);
        Dictionary<string, double> rates = ReadArrivalRates(call);
        ChosenTimes? times = ReadChosenTimes(call, isOfEachSubject: false);

        SemiMarkovModel model = LoadGivenModel(call);
        WhatIf whatIf = ReadWhatIf(call, model);
        NoteUnit(call, model);
        if (model.Groups.Count > 0)
        {
            call.Forbid(
                arrivals,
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
                whatIf.Ask(group, changed, options, (asked, drawing) => asked.Census(last, asOf, rates, drawing, call.Cancellation));

            Answer<CensusRow> census = times is null
                ? Count(horizon)
                : Format.AnswerAt(times.For(group, start: null, asOf), last => Count(last));
            return Format.ToSheetWithCharts(group, census, options.KeepDraws);
        }
    }

    private Dictionary<string, double> ReadArrivalRates(Call call)
    {
        Dictionary<string, double> byEscapedName = call.Amounts(arrivals, rate => rate >= 0, "rates of zero or more");
        return byEscapedName.ToDictionary(rate => EscapedText.Unescape(rate.Key), rate => rate.Value);
    }
}
