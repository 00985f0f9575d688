using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Diagnostics;
using Sojourn.Reporting.Figures;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class MatrixCommand() : SojournCommand(hasChart: true)
{
    private readonly Flag elapsed = Flag.Value(
        "--elapsed",
        "T",
        "The time already spent in the state. By default each open subject's own."
    );

    public override string Example => "sojourn matrix examples/pumps.csv --horizon 30";

    public override IEnumerable<FlagGroup> FlagGroups =>
        [
            new("The question", [Horizon, elapsed, Model.New, Given.Values, Given.Overall, Model.Scenario, .. WhatIfs.Flags, Difference]),
            Output.Group,
            Draws.Group,
            .. Model.Groups,
        ];

    private static AnswerFormat<MatrixRow> Format => new("from,to", "mean,lower,upper,mcse", CellsOf);

    public override void Run(Call call)
    {
        Duration? requestedHorizon = call.Length(Horizon);
        Duration? age = call.Length(elapsed);
        DrawOptions options = Draws.Read(call);
        Destination destination = Output.Read(call);

        SemiMarkovModel model = LoadGivenModel(call);
        WhatIf whatIf = ReadWhatIf(call, model);
        NoteUnit(call, model);
        Start? anyStart = model.Data is { FirstStays.Length: > 0 } ? null : Start.From(model.States[0]);
        Duration horizon = requestedHorizon ?? ChooseSharedHorizon(call, model, anyStart);

        List<(string? Group, Answer<MatrixRow> Rows)> matrices = [];
        Sheet sheet = Given.AskByGroup(call, model, start: null, AskGroup);
        if (!options.KeepDraws)
        {
            string after = $"After {model.Grid.InWords(model.Grid.Steps(horizon, Option.Horizon, int.MaxValue, []))}";
            string TitleOf(string? group) => group is null ? after : $"{group}. {after}";
            sheet = sheet with
            {
                ForReading = Square(model.States, matrices),
                DrawPicture = () =>
                    HeatMap.ToSvg(
                        model.States,
                        [.. matrices.Select(matrix => (TitleOf(matrix.Group), (IReadOnlyList<MatrixRow>)matrix.Rows))]
                    ),
            };
        }

        destination.Write(sheet);

        Sheet AskGroup(SemiMarkovModel group)
        {
            Answer<MatrixRow> Ask(SemiMarkovModel asked, DrawOptions drawing) => asked.Matrix(horizon, age, drawing, call.Cancellation);
            Answer<MatrixRow> matrix = whatIf.Ask(group, whatIf.Apply(group), options, Ask);
            string? name = group.Covariates?.GroupColumn is string column ? group.Covariates.Given.GetValueOrDefault(column) : null;
            matrices.Add((name, matrix));
            return Format.ToSheet(matrix, options.KeepDraws);
        }
    }

    private static Cell[] CellsOf(MatrixRow row) =>
        [row.From, row.To, Probability(row.Mean), Probability(row.Lower), Probability(row.Upper), StandardError(row.Mcse)];

    /// <summary>The means, with a row for each state now and a column for each state then.</summary>
    private static Sheet Square(IReadOnlyList<string> states, List<(string? Group, Answer<MatrixRow> Rows)> matrices)
    {
        List<Cell[]> rows = [];
        foreach ((string? group, Answer<MatrixRow> matrix) in matrices)
        {
            Cell[] lead = group is null ? [] : [group];
            foreach (MatrixRow[] row in matrix.Chunk(states.Count))
            {
                rows.Add([.. lead, row[0].From, .. row.Select(cell => Probability(cell.Mean))]);
            }
        }

        return new Sheet(matrices[0].Group is null ? ["from", .. states] : ["group", "from", .. states], rows);
    }
}
