using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Layouts;
using Sojourn.Storage;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.IO.Files;

/// <summary>Reads a model file, trusting nothing in it.</summary>
internal sealed class ModelReader
{
    private const double Largest = 1e200;

    private readonly JsonPlace root;
    private readonly Dictionary<string, int> states = [];
    private Profiles profiles = Profiles.None;

    public ModelReader(JsonPlace root)
    {
        this.root = root;
        int format = root["format"].Whole(1, int.MaxValue);
        if (format > ModelWriter.Format)
        {
            throw root.Error(
                $"the model is in format {format}, and this Sojourn reads formats up to {ModelWriter.Format}. Install a newer Sojourn."
            );
        }

        root.Only([
            "format",
            "grid",
            "reading",
            "prior",
            "absorbing",
            "allow",
            "exits",
            "states",
            "profiles",
            "counts",
            "starts",
            "subjects",
            "neverSeen",
            .. ModelKinds.SavedKeys,
        ]);
        foreach (JsonPlace state in root["states"].Items)
        {
            if (!states.TryAdd(state.Text, states.Count) || state.Text.Length == 0)
            {
                throw state.Error("the state is empty or listed twice.");
            }
        }

        Options = new FitOptions
        {
            Prior = root.Optional("prior") is JsonPlace prior ? PriorFile.ReadPrior(prior) : null,
            Absorbing = [.. root["absorbing"].Items.Select(state => state.Text)],
            Allow = [.. root["allow"].Items.Select(move => move.Tuple(2)).Select(move => (move[0].Text, move[1].Text))],
            Exits = root.Optional("exits") is JsonPlace exits ? exits.Make(() => Choices.Parse<ExitModel>(exits.Text)) : null,
        };
        Data = root.Make(ReadHistories);
    }

    public FitOptions Options { get; }

    public Histories Data { get; }

    /// <summary>The model as it was saved, with nothing learned again.</summary>
    public SemiMarkovModel Restore() => new(root.Make(() => ModelKinds.Restore(root, Data, Options)));

    private Histories ReadHistories()
    {
        JsonPlace place = root["grid"].Only("step", "dated", "latest");
        ReadOptions reading = SavedReading.Read(root["reading"]);
        var grid = new TimeGrid(Duration.Parse(place["step"].Text), place.Optional("dated")?.Flag ?? false, reading.UnitName);
        if (!(grid.Step.Value is > 1e-200 and < Largest) || (grid.IsDated && grid.Step.Unit == TimeUnit.None))
        {
            throw place["step"].Error("the step must be above zero, and have a unit for dates.");
        }

        profiles =
            ModelKinds.TraitsOf(root).StaysAreObserved && ProfileColumns.Of(reading) is { Any: true } columns
                ? columns with
                {
                    Texts =
                    [
                        .. root["profiles"]
                            .Items.Select(row =>
                                string.Join(
                                    Profiles.Separator,
                                    row.Tuple(1 + columns.Covariates.Length).Select(value => value.Text.Replace(Profiles.Separator, ' '))
                                )
                            ),
                    ],
                }
                : Profiles.None;
        Subject[] subjects = [.. root["subjects"].Items.Select(ReadSubject)];
        return new Histories(
            grid,
            reading with
            {
                Step = grid.Step,
            },
            [.. states.Keys],
            ReadCounts("counts"),
            subjects,
            ReadCounts("starts"),
            place["latest"].Within(-Largest, Largest)
        )
        {
            Profiles = profiles,
            NeverSeen =
            [
                .. root.Optional("neverSeen")
                    ?.Items.Select(row => row.Tuple(2))
                    .Select(row => (row[0].Text, row[1].Within(-Largest, Largest)))
                    ?? [],
            ],
        };
    }

    private Tally[] ReadCounts(string key) =>
        Tally.Sum(
            root[key]
                .Items.Select(row =>
                {
                    JsonPlace[] cells = row.Tuple(profiles.Any ? 6 : 5);
                    int entry = cells[1].Whole(0, Limits.MaxStaySteps),
                        next = cells[3].IsNull ? StayKey.None : State(cells[3]);
                    int steps = cells[2].IsNull ? StayKey.None : cells[2].Whole(entry + (next == StayKey.None ? 0 : 1), Limits.MaxStaySteps);
                    return next != State(cells[0])
                        ? new Tally(
                            new StayKey(
                                State(cells[0]),
                                entry,
                                steps,
                                next,
                                profiles.Any ? cells[5].Whole(0, profiles.Texts.Length - 1) : 0
                            ),
                            cells[4].Within(0, Limits.MaxWeight * 1e9)
                        )
                        : throw row.Error("a stay cannot lead to its own state.");
                })
        );

    private Subject ReadSubject(JsonPlace place)
    {
        place.Only(
            "id",
            "state",
            "start",
            "seen",
            "clock",
            "entry",
            "profile",
            "weight",
            "unknownStart",
            "interrupted",
            "censored",
            "guesses",
            "ties"
        );
        double start = place["start"].Within(-Largest, Largest),
            seen = place["seen"].Within(start, Largest);
        return new Subject
        {
            Id = place.Optional("id")?.Text,
            State = State(place["state"]),
            Start = start,
            Seen = seen,
            Clock = place.Optional("clock")?.Within(seen, Largest) ?? seen,
            Entry = place.Optional("entry")?.Whole(0, Limits.MaxStaySteps) ?? 0,
            Profile = place.Optional("profile")?.Whole(0, profiles.Texts.Length - 1) ?? 0,
            Weight = place.Optional("weight")?.Within(0, Limits.MaxWeight) ?? 1,
            UnknownStart = place.Optional("unknownStart")?.Flag ?? false,
            Interrupted = place.Optional("interrupted")?.Flag ?? false,
            Censored = place.Optional("censored")?.Flag ?? false,
            PossiblePositions = place.Optional("guesses") is JsonPlace guesses ? SavedPositions.Read(guesses, states.Count) : null,
            Ties = [.. place.Optional("ties")?.Items.Select(state => state.IsNull ? HistoryRow.Missing : State(state)) ?? []],
        };
    }

    private int State(JsonPlace name) =>
        states.TryGetValue(name.Text, out int state)
            ? state
            : throw name.Error($"{Words.Quote(name.Text)} is not among the model's states.");
}
