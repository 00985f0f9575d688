using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Processes;
using Sojourn.Wording;

namespace Sojourn.Cli.Commands;

internal sealed class SimulateCommand : SojournCommand
{
    private readonly StartFlags start = new();
    private readonly Flag paths = new(
        "--paths",
        "N",
        "How many paths. Default 1. To a pipe or a file they are written as CSV, which fit reads."
    );

    public override string Example => "sojourn simulate examples/factory.json --from 1 --paths 20 --horizon 100 -o paths.csv";

    public override IEnumerable<FlagGroup> Flags =>
        [new("The paths", [.. start.Flags, paths, Horizon, Given.Given, Draws.Seed]), Output.Group, .. Model.Groups];

    public override void Run(Call call)
    {
        (Start? from, Duration? horizon, int count) = (start.Start(call), call.Length(Horizon), call.Whole(paths, 1, int.MaxValue) ?? 1);
        (long seed, Action<Sheet> write) = (Draws.Options(call).Seed, Output.Writer(call, unlessOnScreen: OutputFormat.Csv));
        SemiMarkovModel model = Given.Apply(call, Model.Load(call));
        horizon ??= model.Groups.Count > 0 ? CommonHorizon(call, model, from) : default(Duration?);
        int groups = 0;
        write(Given.ByGroup(call, model, from, group =>
            {
                // Each group has paths and ids of its own.
                long first = (long)count * groups;
                Answer<RenewalPath<string>> simulated = group.Simulate(from, horizon, count, unchecked(seed + ((long)groups++ << 32)));
                return new Sheet(["id", "time", "state"], simulated.SelectMany((path, number) => Rows(path, first + number)))
                {
                    Notes = simulated.Notes,
                };
            }));

        IEnumerable<Cell[]> Rows(RenewalPath<string> path, long number)
        {
            string id = Words.Number(number + 1);
            for (int stay = 0; stay < path.States.Count; stay++)
            {
                yield return [id, model.Model.Grid.Time(path.JumpTimes[stay]), path.States[stay]];
            }

            if (path.Elapsed > 0)
            {
                yield return [id, model.Model.Grid.Time(path.Horizon), path.States[^1]];
            }
        }
    }
}
