using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Wording;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class DecodeCommand : SojournCommand
{
    public override string Example => "sojourn decode examples/sensor.csv --observe vibration --hidden 3 -o states.csv";

    public override string Inputs => "INPUT is a table of data ('-' for standard input), with a row for each observation.";

    public override string Scope => ", which reads measurements or visits and takes no covariates, groups or weights";

    public override IEnumerable<FlagGroup> Flags =>
        [Model.Hidden.Group, Output.Group, new("Bands", Draws.Level, Draws.Seed), .. Model.GroupsForSeries];

    public override void Run(Call call)
    {
        (DrawOptions options, Action<Sheet> write) = (Draws.Options(call), Output.Writer(call));
        if (Model.Sampling(call) is not HiddenOptions sampling)
        {
            throw new UsageException($"Name the measurements with --observe COLUMN, or give --panel, as in: {Example}");
        }

        if (Model.Hidden.Counts(call) is { Length: > 1 } counts)
        {
            write(
                Sheet.Of("hidden,loss,difference,se", Model.Series(call).Score(counts, sampling, call.Cancellation), row =>
                    [row.States, Amount(row.Loss), Amount(row.Difference), Error(row.Se)]
                )
            );
            return;
        }

        SemiMarkovModel model = Model.Load(call);
        IEnumerable<EmissionRow> emissions = sampling.Panel ? [] : model.Emissions(options);
        write(
            Sheet.Of("id,time,state,probability,change,likeliest", model.Decode(call.Cancellation), row =>
                [
                    row.Subject,
                    row.Time.IsDate ? row.Time.ToString() : (Cell)row.Time.Value,
                    row.State,
                    Probability(row.Probability),
                    Probability(row.Change),
                    row.Likeliest,
                ]
            ) with
            {
                Afterword = emissions
                    .GroupBy(row => row.State)
                    .Select(state =>
                        $"State {Words.Printable(state.Key)}: {string.Join("; ", state.Select(row => $"{Words.Printable(row.Parameter)} {Words.Rounded(row.Mean)} ({Words.Rounded(row.Lower)} to {Words.Rounded(row.Upper)})"))}."
                    ),
            }
        );
    }
}
