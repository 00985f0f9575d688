using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.IO.Layouts;
using Sojourn.Storage;
using Sojourn.Time;

namespace Sojourn.IO.Files;

/// <summary>Reads a model file, trusting nothing in it.</summary>
internal sealed class ModelReader
{
    private static readonly string[] Keys =
    [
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
        "context",
        "series",
        "stays",
        "readings",
        .. ModelKinds.SavedKeys,
    ];

    private readonly JsonPlace file;

    /// <summary>Reads the options and the data, which are all that merging or continuing the model needs.</summary>
    public ModelReader(JsonPlace file)
    {
        RequireKnownFormat(file);
        this.file = file.Only(Keys);
        var states = new SavedStates(file["states"]);
        Options = ReadFitOptions();
        Data = file.Make(() => ReadHistories(states));
    }

    public FitOptions Options { get; }

    public Histories Data { get; }

    /// <summary>The model as it was saved, with nothing learned again.</summary>
    public SemiMarkovModel Restore() => file.Make(() => SemiMarkovModel.Restore(file, Data, Options));

    private static void RequireKnownFormat(JsonPlace file)
    {
        int format = file["format"].Whole(1, int.MaxValue);
        if (format > ModelFormat.Newest)
        {
            throw file.Error(
                ErrorCode.NewerFormat,
                $"the model is in format {format}, and this Sojourn reads formats up to {ModelFormat.Newest}. Install a newer Sojourn."
            );
        }
    }

    private static (string From, string To) ReadTransition(JsonPlace row)
    {
        JsonPlace[] cells = row.Tuple(2);
        return (cells[0].Text, cells[1].Text);
    }

    private static TimeGrid ReadGrid(JsonPlace place, HistoryOptions reading)
    {
        var step = Duration.Parse(place["step"].Text);
        bool isDated = place.Optional("dated")?.Flag ?? false;
        bool lacksUnit = isDated && step.Unit == TimeUnit.None;
        if (step.Value is not (> TimeGrid.MinStep and < TimeGrid.MaxTime) || lacksUnit)
        {
            throw place["step"].Error(ErrorCode.InvalidJson, $"the step must be above zero, and have a unit for dates.");
        }

        var grid = new TimeGrid(step, isDated, reading.UnitName) { Zone = isDated ? Zone.Find(reading.TimeZone) : null };
        return grid.InWorkingTime(reading.WorkingHours, reading.Holidays);
    }

    /// <summary>A row holds the group, which is empty where there are no groups, and then the value of each covariate.</summary>
    private static string ReadProfile(JsonPlace row, int covariates)
    {
        IEnumerable<string> values = row.Tuple(1 + covariates).Select(value => value.Text.Replace(Profiles.Separator, ' '));
        return string.Join(Profiles.Separator, values);
    }

    private static (string Id, double Clock) ReadNeverSeen(JsonPlace row)
    {
        JsonPlace[] cells = row.Tuple(2);
        return (cells[0].Text, ModelFormat.ReadTime(cells[1]));
    }

    private FitOptions ReadFitOptions() =>
        new()
        {
            Prior = file.Optional("prior") is JsonPlace prior ? SavedPrior.Read(prior) : null,
            Absorbing = [.. file["absorbing"].Items.Select(state => state.Text)],
            Allow = [.. file["allow"].Items.Select(ReadTransition)],
            Exits = file.Optional("exits") is JsonPlace exits ? exits.Make(() => Choices.Parse<ExitModel>(exits.Text)) : null,
            Context = file.Optional("context") is JsonPlace context ? SavedContext.ReadTerms(context) : null,
            Series = [.. file.Optional("series")?.Items.Select(ReadSeriesRow) ?? []],
        };

    private TimedValues ReadSeriesRow(JsonPlace row) => SavedContext.ReadRow(row, isDated: file["grid"].Optional("dated")?.Flag ?? false);

    private Histories ReadHistories(SavedStates states)
    {
        JsonPlace gridPlace = file["grid"].Only("step", "dated", "latest");
        ReadOptions reading = SavedReading.Read(file["reading"]);
        TimeGrid grid = ReadGrid(gridPlace, reading);
        Profiles profiles = ReadProfiles(reading);
        Subject[] subjects = [.. file["subjects"].Items.Select(subject => SavedSubjects.Read(subject, states, profiles))];
        JsonPlace? stays = file.Optional("stays");
        string[] tracked = SavedStays.SavedColumns(reading);
        if (stays is not null && tracked.Length > 0)
        {
            IEnumerable<Reading[]> readings = file["readings"]
                .Tuple(subjects.Length)
                .Select(own => SavedStays.ReadReadings(own, tracked.Length));
            subjects = [.. subjects.Zip(readings, (subject, own) => subject with { Readings = own })];
        }

        Tally[] closed = SavedCounts.Read(file["counts"], states, profiles);
        Tally[] firstStays = SavedCounts.Read(file["starts"], states, profiles);
        double latest = ModelFormat.ReadTime(gridPlace["latest"]);
        return new Histories(grid, reading with { Step = grid.Step }, states.Names, closed, subjects, firstStays, latest)
        {
            Profiles = profiles,
            TrackedColumns = tracked,
            TimedStays = stays is null ? null : SavedStays.Read(stays, subjects.Length, states.Names.Length, profiles.Texts.Length),
            NeverSeen = file.Optional("neverSeen") is JsonPlace list ? [.. list.Items.Select(ReadNeverSeen)] : [],
        };
    }

    private Profiles ReadProfiles(ReadOptions reading)
    {
        // In a model of measurements, a categorical column is no covariate.
        bool mayHaveProfiles = ModelKinds.TraitsOf(file).StaysAreObserved || file.Optional("profiles") is not null;
        Profiles columns = mayHaveProfiles ? ProfileColumns.Of(reading) : Profiles.None;
        if (!columns.Any)
        {
            return Profiles.None;
        }

        return columns with
        {
            Texts = [.. file["profiles"].Items.Select(row => ReadProfile(row, columns.Covariates.Length))],
        };
    }
}
