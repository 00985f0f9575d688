using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Diagnostics;
using Sojourn.Wording;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class DecodeCommand : SojournCommand
{
    public override string Example => "sojourn decode examples/sensor.csv --observe vibration --hidden 3 -o states.csv";

    public override string InputHelp =>
        "INPUT is a table of data ('-' for standard input), with a row for each observation. With --new it may be a saved model.";

    public override string Scope => ", which reads measurements or visits";

    public override IEnumerable<FlagGroup> FlagGroups =>
        [Model.Hidden.Group, new("New subjects", Model.New), Output.Group, new("Bands", Draws.Level, Draws.Seed), .. Model.GroupsForSeries];

    public override void Run(Call call)
    {
        DrawOptions options = Draws.Read(call);
        Destination destination = Output.Read(call);
        if (call.Has(Model.New))
        {
            destination.Write(Decode(call, options));
            return;
        }

        if (Model.ReadSampling(call) is not HiddenOptions sampling)
        {
            throw new UsageException($"Name the measurements with --observe COLUMN, or give --panel, as in: {Example}");
        }

        int[] stateCounts = Model.Hidden.ReadStateCounts(call);
        destination.Write(stateCounts.Length > 1 ? CompareStateCounts(call, stateCounts, sampling) : Decode(call, options));
    }

    private static Cell[] CellsOf(HiddenScoreRow row) => [row.States, Amount(row.Loss), Amount(row.Difference), StandardError(row.Se)];

    private static Cell[] CellsOf(DecodedRow row)
    {
        Cell time = row.Time.IsDate ? row.Time.ToString() : (Cell)row.Time.Value;
        return [row.Subject, time, row.State, Probability(row.Probability), Probability(row.Change), row.Likeliest];
    }

    private static Note DescribeEmission(IGrouping<string, EmissionRow> state)
    {
        string parameters = string.Join("; ", state.Select(DescribeParameter));
        return new Note(NoteCode.Meaning, $"State {Words.Printable(state.Key)}: {parameters}.");
    }

    private static string DescribeParameter(EmissionRow row) =>
        $"{Words.Printable(row.Parameter)} {Words.Rounded(row.Mean)} ({Words.Rounded(row.Lower)} to {Words.Rounded(row.Upper)})";

    private Sheet CompareStateCounts(Call call, int[] stateCounts, HiddenOptions sampling)
    {
        Answer<HiddenScoreRow> scores = Model.LoadSeries(call).Score(stateCounts, sampling, call.Cancellation);
        return Sheet.Of("hidden,loss,difference,se", scores, CellsOf);
    }

    private Sheet Decode(Call call, DrawOptions options)
    {
        SemiMarkovModel model = Model.Load(call);
        IEnumerable<EmissionRow> emissions = model.Measurements is null ? [] : model.Emissions(options);
        var states = Sheet.Of("id,time,state,probability,change,likeliest", model.Decode(call.Cancellation), CellsOf);
        return states with { Afterword = emissions.GroupBy(row => row.State).Select(DescribeEmission) };
    }
}
