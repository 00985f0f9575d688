using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Models;

/// <summary>Puts the rows of new subjects in the terms of a model that was fitted to a series.</summary>
internal static class NewSeries
{
    /// <summary>The name of the one column of a series that holds the state, whatever its file called it.</summary>
    public const string StateColumn = "state";

    /// <summary>The series with the model's columns and levels, and with the earlier rows of any subject that it continues.</summary>
    public static Series Align(Model model, Series series, List<Note> notes)
    {
        ISeriesModel fitted = model.SeriesModel!;
        RequireSameKind(model, series);
        Dictionary<string, Subject> held = model.Whole.Data!.Subjects.Where(subject => subject.Id is not null)
            .DistinctBy(subject => subject.Id)
            .ToDictionary(subject => subject.Id!);

        var tracks = new List<Track>();
        int cutOff = 0;
        foreach (Track given in series.Tracks)
        {
            Track track = fitted.Levels is null ? InOrderOfColumns(given, series, fitted.Observed) : InLevels(given, series, fitted.Levels);
            if (held.TryGetValue(track.Id, out Subject? earlier) && track.Times[0] > earlier.Clock)
            {
                if (earlier.Rows is null)
                {
                    cutOff++;
                }

                track = earlier.Rows?.FollowedBy(track) ?? track;
            }

            tracks.Add(track);
        }

        if (cutOff > 0)
        {
            notes.Add(NoteOnMissingPast(model, cutOff));
        }

        return series.With([.. tracks], fitted.Levels?.ToArray());
    }

    /// <summary>Subjects whose rows are in a model's terms, as a series.</summary>
    public static Series Of(Model model, Subject[] subjects)
    {
        ISeriesModel fitted = model.SeriesModel!;
        string[] columns = fitted.Observed.Count > 0 ? [.. fitted.Observed] : [StateColumn];
        TimeKind times = model.Grid.IsDated ? TimeKind.Date : TimeKind.Number;
        Track[] tracks = Array.ConvertAll(subjects, subject => subject.Rows!);
        return new Series(columns, fitted.Levels?.ToArray(), tracks, times, model.Whole.Data!.Options);
    }

    /// <summary>A subject at its last row, at the first of its possible positions.</summary>
    public static Subject SubjectAt(Track rows, Position[] positions, TimeGrid grid)
    {
        double lastTime = rows.Times[^1];
        return new Subject
        {
            Id = rows.Id,
            State = positions[0].State,
            Start = grid.After(lastTime, -positions[0].Age),
            Seen = lastTime,
            Clock = lastTime,
            UnknownStart = positions[0].UnknownStart,
            PossiblePositions = positions,
            Rows = rows,
            Readings = rows.Readings,
        };
    }

    /// <summary>The cohort of the subjects of an aligned series.</summary>
    public static Cohort CohortOf(Model model, Series series, Subject[] subjects, Profiles profiles)
    {
        double latest = series.End ?? subjects.Max(subject => subject.Seen);
        var data = new Histories(model.Grid, series.Options, [.. model.States], closed: [], subjects, firstStays: [], latest)
        {
            Rejects = series.Rejects,
            Profiles = profiles,
            TrackedColumns = series.TrackedColumns,
            EndsAsGiven = series.End is not null,
        };
        return NewCohorts.Checked(model, data);
    }

    /// <summary>Refuses a level that the model has never seen, at any row.</summary>
    public static void RequireKnownProfiles(Model model, Series series)
    {
        foreach (Track track in series.Tracks)
        {
            if (track.Profiles.Select(change => model.FaultOfProfile(change.Text)).FirstOrDefault(fault => fault is not null) is { } first)
            {
                throw first.At(track.AsPlace() ?? new InputPlace("the new series"));
            }
        }
    }

    /// <summary>Refuses saved rows that do not have the model's columns or levels.</summary>
    public static void RequireSoundRows(Model model)
    {
        ISeriesModel fitted = model.SeriesModel!;
        int width = Math.Max(1, fitted.Observed.Count);
        bool IsSound(double value) =>
            fitted.Levels is null || double.IsNaN(value) || (double.IsInteger(value) && value >= 0 && value < fitted.Levels.Count);

        bool IsKnown(ProfileChange change) =>
            change.Text.Count(Profiles.Separator) == model.Data!.Profiles.Covariates.Length && model.FaultOfProfile(change.Text) is null;

        foreach (Track rows in model.Data!.Subjects.Select(subject => subject.Rows).OfType<Track>())
        {
            // A model that can be checked holds only the visits that show a state, each with its profile.
            bool lacksVisits = model.Visits is not null && (rows.Profiles.Length == 0 || rows.Values.Contains(double.NaN));
            bool hasValues = rows.Values.Length == width * rows.Times.Length && Array.TrueForAll(rows.Values, IsSound);
            if (lacksVisits || !hasValues || !Array.TrueForAll(rows.Profiles, IsKnown))
            {
                throw new SojournException(ErrorCode.InvalidJson, $"the rows of {rows.QuotedIdOr("the series")} do not fit the model.");
            }
        }
    }

    private static void RequireSameKind(Model model, Series series)
    {
        ISeriesModel fitted = model.SeriesModel!;
        bool hasSameWidth = series.Columns.Count == Math.Max(1, fitted.Observed.Count);
        if (!hasSameWidth || (fitted.Levels is null) != (series.Levels is null))
        {
            string kind = fitted.Levels is null ? "numbers" : "names";
            string wanted = fitted.Observed.Count == 0 ? "the state at each visit" : $"{Words.List(fitted.Observed)}, as {kind}";
            throw new SojournException(ErrorCode.IncompatibleModels, $"New rows must hold what the model's did: {wanted}.");
        }

        if (!series.Profiles.HasSameColumns(model.Whole.Data!.Profiles))
        {
            throw new SojournException(
                ErrorCode.IncompatibleModels,
                $"New rows must be read with the model's own {Option.Covariates}, {Option.Varying} and {Option.By}."
            );
        }

        if ((series.Times == TimeKind.Date) != model.Grid.IsDated)
        {
            string wanted = model.Grid.IsDated ? "dates" : "numbers";
            throw new SojournException(ErrorCode.IncompatibleModels, $"The model's times are {wanted}, so those of new rows must be too.");
        }
    }

    /// <summary>Columns with the model's names are matched by name, and others by their order.</summary>
    private static Track InOrderOfColumns(Track track, Series series, IReadOnlyList<string> observed)
    {
        List<string> given = [.. series.Columns];
        int[] sources = [.. observed.Select(name => given.IndexOf(name))];
        if (sources.Contains(-1))
        {
            return track;
        }

        int width = sources.Length;
        return track with { Values = [.. track.Values.Select((_, i) => track.Values[i - (i % width) + sources[i % width]])] };
    }

    private static Track InLevels(Track track, Series series, IReadOnlyList<string> levels)
    {
        return track.Recode(given => PlaceOf(series.Levels![given]));

        int PlaceOf(string name)
        {
            if (!levels.Any(level => level == name || StateIndex.DifferOnlyInCase(level, name)))
            {
                var error = new SojournException(ErrorCode.UnknownState, SeriesAssembler.UnseenName(name, levels));
                throw error.At(track.AsPlace() ?? new InputPlace("the new series"));
            }

            return StateIndex.Of(levels, name, Option.New);
        }
    }

    private static Note NoteOnMissingPast(Model model, int subjects)
    {
        Message problem = $"The new rows of {Words.Count(subjects, "subject")} follow the model's, which its file does not hold.";
        Message cure = $"Give {Option.New} all their rows, or fit the model again.";
        if (!model.Traits.HasFixedStates)
        {
            throw new SojournException(ErrorCode.NotApplicable, $"{problem} Regimes are counted from the first row. {cure}");
        }

        return new Note(NoteCode.EarlierRowsMissing, $"{problem} Each was taken to begin at its first new row. {cure}", isWarning: true);
    }
}
