using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Processes;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Cli.Commands;

internal sealed class SimulateCommand : SojournCommand
{
    /// <summary>Each group or subject has a seed of its own. They lie far apart, and so far from any nearby --seed.</summary>
    private const long SeedsBetweenStarts = 1L << 32;

    private readonly StartFlags startFlags = new();
    private readonly Flag paths = Flag.Value(
        "--paths",
        "N",
        "How many paths. Default 1. To a pipe or a file they are written as CSV, which fit reads."
    );

    public override string Example => "sojourn simulate examples/factory.json --from 1 --paths 20 --horizon 100 -o paths.csv";

    public override IEnumerable<FlagGroup> FlagGroups =>
        [
            new(
                "The paths",
                [.. startFlags.Flags, Model.New, paths, Horizon, At.Flag, AsOf, Given.Values, Model.Scenario, .. WhatIfs.Flags, Draws.Seed]
            ),
            Output.Group,
            .. Model.Groups,
        ];

    public override void Run(Call call)
    {
        Start? start = startFlags.Read(call);
        Duration? horizon = call.Length(Horizon);
        int pathsPerGroup = call.WholeNumber(paths, 1, int.MaxValue) ?? 1;
        long seed = Draws.Read(call).Seed;
        Destination destination = Output.Read(call, offScreenFormat: OutputFormat.Csv);
        bool isOfEach = call.Has(Model.New) && start is null;
        call.Forbid(Model.New, "and --from both say where to start. Give one.", when: start?.State is not null);
        ChosenTimes? times = ReadChosenTimes(call, isOfEachSubject: false);

        call.Forbid(AsOf, "cannot move the paths of --new, which start at each subject's last row. Give --until.", when: isOfEach);
        Moment? asOf = Model.ReadMoment(call, AsOf);

        SemiMarkovModel model = LoadGivenModel(call);
        model = WithTimeZero(call, ReadWhatIf(call, model).Apply(model), start, asOf);
        double[]? visits = times?.For(model, start, asOf);
        if (visits is not null)
        {
            horizon = visits[^1];
        }

        if (model.Groups.Count > 0)
        {
            horizon ??= ChooseSharedHorizon(call, model, start);
        }

        long startsDone = 0;
        destination.Write(Given.AskByGroup(call, model, start, isOfEach ? SimulateEachSubject : SimulateGroup));

        Answer<RenewalPath<string>> Simulate(SemiMarkovModel group, Start? from, long number) =>
            group.Simulate(from, horizon, pathsPerGroup, unchecked(seed + (number * SeedsBetweenStarts)));

        Sheet ToSheet(Answer<RenewalPath<string>> simulated, string pathColumn, long firstNumber)
        {
            IEnumerable<Cell[]> rows = simulated.SelectMany((path, number) => RowsOf(path, firstNumber + number, visits, model.Grid));
            return new Sheet([pathColumn, "time", "state"], rows) { Notes = simulated.Notes };
        }

        Sheet SimulateGroup(SemiMarkovModel group)
        {
            Sheet sheet = ToSheet(Simulate(group, start, startsDone), "id", firstNumber: 1 + (startsDone * pathsPerGroup));
            startsDone++;
            return sheet;
        }

        Sheet SimulateEachSubject(SemiMarkovModel group)
        {
            // Subjects that stand alike must not share their paths, so each gets a number, and from it a seed.
            var numbers = new Dictionary<Start, long>();
            object Number(Start subject)
            {
                numbers[subject] = startsDone;
                startsDone++;
                return numbers[subject];
            }

            Answer<(string Subject, Answer<RenewalPath<string>> Answer)> answers = group.AskEach(
                subject => Simulate(group, subject, numbers[subject]),
                asOf: null,
                Number,
                needsOneDate: false,
                out _
            );
            return EachSubject.Stack(call, answers, ["path", "time", "state"], own => ToSheet(own, "path", firstNumber: 1), threads: 1);
        }
    }

    /// <summary>A path's transitions or, where times are chosen, its state at each of them.</summary>
    private static IEnumerable<Cell[]> RowsOf(RenewalPath<string> path, long number, double[]? visits, TimeGrid grid)
    {
        string id = Words.Number(number);
        if (visits is null)
        {
            return EventsOf(path, id, grid);
        }

        string StateAt(double time) => path.States[path.JumpTimes.Count(jump => grid.Time(jump) <= time) - 1];
        return visits.Select(time => new Cell[] { id, time, StateAt(time) });
    }

    private static IEnumerable<Cell[]> EventsOf(RenewalPath<string> path, string id, TimeGrid grid)
    {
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
