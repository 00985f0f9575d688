using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Processes;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Cli.Commands;

internal sealed class SimulateCommand : SojournCommand
{
    /// <summary>Each group has a seed of its own. They lie far apart, so that no group repeats the paths of a nearby --seed.</summary>
    private const long SeedsBetweenGroups = 1L << 32;

    private readonly StartFlags startFlags = new();
    private readonly Flag paths = Flag.Value(
        "--paths",
        "N",
        "How many paths. Default 1. To a pipe or a file they are written as CSV, which fit reads."
    );

    public override string Example => "sojourn simulate examples/factory.json --from 1 --paths 20 --horizon 100 -o paths.csv";

    public override IEnumerable<FlagGroup> FlagGroups =>
        [new("The paths", [.. startFlags.Flags, paths, Horizon, Given.Values, Draws.Seed]), Output.Group, .. Model.Groups];

    public override void Run(Call call)
    {
        Start? start = startFlags.Read(call);
        Duration? horizon = call.Length(Horizon);
        int pathsPerGroup = call.WholeNumber(paths, 1, int.MaxValue) ?? 1;
        long seed = Draws.Read(call).Seed;
        Destination destination = Output.Read(call, offScreenFormat: OutputFormat.Csv);

        SemiMarkovModel model = LoadGivenModel(call);
        if (model.Groups.Count > 0)
        {
            horizon ??= ChooseSharedHorizon(call, model, start);
        }

        long groupsDone = 0;
        destination.Write(Given.AskByGroup(call, model, start, SimulateGroup));

        Sheet SimulateGroup(SemiMarkovModel group)
        {
            long groupSeed = unchecked(seed + (groupsDone * SeedsBetweenGroups));
            long firstId = 1 + (groupsDone * pathsPerGroup);
            groupsDone++;

            Answer<RenewalPath<string>> simulated = group.Simulate(start, horizon, pathsPerGroup, groupSeed);
            IEnumerable<Cell[]> events = simulated.SelectMany((path, number) => EventsOf(path, firstId + number, model.Grid));
            return new Sheet(["id", "time", "state"], events) { Notes = simulated.Notes };
        }
    }

    private static IEnumerable<Cell[]> EventsOf(RenewalPath<string> path, long number, TimeGrid grid)
    {
        string id = Words.Number(number);
        for (int stay = 0; stay < path.States.Count; stay++)
        {
            yield return [id, grid.Time(path.JumpTimes[stay]), path.States[stay]];
        }

        // A last row in the same state says how long the final, censored stay was watched.
        if (path.Elapsed > 0)
        {
            yield return [id, grid.Time(path.Horizon), path.States[^1]];
        }
    }
}
