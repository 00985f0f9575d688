using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Diagnostics;
using Sojourn.Reporting.Figures;
using Sojourn.Wording;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class PolicyCommand() : SojournCommand(hasChart: true)
{
    private readonly Flag state = Flag.Value("--in", "STATE", "The state whose stays are ended on purpose.");
    private readonly Flag move = Flag.Value("--move", "STATE", "The state to which they are moved, such as a planned overhaul.");
    private readonly Flag cost = Flag.List("--cost", "A:C=5000,A:B=500", "What a move, or a unit of time in a state, costs.");

    public override string Example =>
        "sojourn policy examples/pumps.csv --in degraded --move running --cost degraded:stopped=5000,degraded:running=1500";

    public override IEnumerable<FlagGroup> FlagGroups =>
        [
            new("The question", [state, move, cost, Horizon, At.Flag, Given.Values, Given.Overall, .. WhatIfs.Flags, Difference]),
            Output.Group,
            Draws.Group,
            .. Model.Groups,
        ];

    public override void Run(Call call)
    {
        call.RequiredList(cost);
        var policy = new PolicyOptions(Required(call, state), Required(call, move), ValueFlag.Read(call, cost))
        {
            Horizon = call.Length(Horizon),
        };
        DrawOptions options = Draws.Read(call);
        Destination destination = Output.Read(call);
        ChosenTimes? times = ReadChosenTimes(call, isOfEachSubject: false);
        call.Forbid(At.Flag, "takes ages here, such as 30,60, and not dates.", when: times?.DifferBySubject == true);

        SemiMarkovModel model = LoadGivenModel(call);
        WhatIf whatIf = ReadWhatIf(call, model);
        NoteUnit(call, model);
        policy = policy with { Ages = [.. times?.For(model, start: null, asOf: null).Select(age => (Duration)age) ?? []] };
        destination.Write(Given.AskByGroup(call, model, start: null, AskGroup));

        Sheet AskGroup(SemiMarkovModel group)
        {
            Answer<PolicyRow> Ask(SemiMarkovModel asked, DrawOptions drawing) => asked.Policy(policy, drawing, call.Cancellation);
            Answer<PolicyRow> costs = whatIf.Ask(group, whatIf.Apply(group), options, Ask);
            Sheet sheet = FormatOf(never: double.PositiveInfinity).ToSheetWithCharts(group, costs, options.KeepDraws);
            return sheet with
            {
                ForReading = FormatOf(never: "never").ToSheet(costs, options.KeepDraws),
                Notes = whatIf.WantsDifference ? sheet.Notes : sheet.Notes.Append(Verdict(group, costs)),
            };
        }
    }

    private static string Required(Call call, Flag flag)
    {
        if (call.Text(flag) is not string text)
        {
            throw new UsageException($"{flag.Synopsis} is needed. {flag.Purpose}");
        }

        return text;
    }

    private static AnswerFormat<PolicyRow> FormatOf(Cell never)
    {
        Cell AgeOf(PolicyRow row) => double.IsFinite(row.Age) ? (Cell)row.Age : never;
        Cell[] CellsOf(PolicyRow row) =>
            [AgeOf(row), Amount(row.Mean), Amount(row.Lower), Amount(row.Upper), Probability(row.ProbabilityBest)];
        return new AnswerFormat<PolicyRow>("age", "mean,lower,upper,p_best", CellsOf) { ChartsOf = AnswerCharts.Policy };
    }

    private static Note Verdict(SemiMarkovModel model, Answer<PolicyRow> costs)
    {
        // A saving below this share of the cost is no reason to act.
        const double MinSaving = 0.001;
        PolicyRow never = costs[^1];
        PolicyRow best = costs.MinBy(row => row.Mean)!;
        if (never.Mean - best.Mean <= MinSaving * Math.Abs(never.Mean))
        {
            return new Note(NoteCode.Verdict, $"No age is expected to cost less than never acting.");
        }

        string age = model.Grid.Length(best.Age, exactly: true);
        return new Note(
            NoteCode.Verdict,
            $"The lowest expected cost is {Words.Rounded(best.Mean)}, at an age of {age}. Never acting costs {Words.Rounded(never.Mean)}."
        );
    }
}
