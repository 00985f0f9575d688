using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Makes a series from a source that gives, for each of its own rows, one history row for each observed column in turn.</summary>
internal sealed class SeriesAssembler : RowConsumer
{
    private readonly Pass pass;
    private readonly int width;
    private readonly bool holdsNames;
    private readonly List<SubjectRows> subjects = [];
    private readonly HashSet<int> usedStates = [];
    private readonly HashSet<int> goodProfiles = [];

    private SeriesAssembler(Pass pass, int width, bool holdsNames)
    {
        this.pass = pass;
        this.width = width;
        this.holdsNames = holdsNames;
    }

    /// <param name="source">The rows.</param>
    /// <param name="options">How to read them.</param>
    /// <param name="columns">The names of the observed columns.</param>
    /// <param name="holdsNames">Whether each row's value is its state. Otherwise it is its measurement.</param>
    /// <param name="varying">Those of the options' covariates that may change from row to row.</param>
    public static Series Assemble(IRowSource source, HistoryOptions options, string[] columns, bool holdsNames, string[] varying)
    {
        RefuseOptionsForStays(options);
        var badRows = new BadRowLog(options.BadRows);
        SeriesAssembler assembler;
        do
        {
            badRows.BeginPass();
            assembler = new SeriesAssembler(
                new Pass(source, options, TimeGrid.For(source.Times, options.Step, options.TimeZone), badRows, now: null),
                columns.Length,
                holdsNames
            );
            assembler.ReadRows(source);
        } while (badRows.HasNewFaults);

        Pass pass = assembler.pass;
        var levels = new SortedStates(pass.States, assembler.usedStates.Contains);
        Track[] tracks = assembler.Tracks(levels);
        HistoryOptions settled = source.Remember(options) with { Until = null, KnownNames = null };
        var series = new Series(columns, holdsNames ? levels.Names : null, tracks, source.Times, settled)
        {
            Profiles = source.Profiles,
            Varying = varying,
            End = options.Until is null ? null : pass.Until,
            Rejects = badRows.Rejects(source),
            Notes = [.. source.Notes, .. badRows.Notes(), .. pass.States.Notes(), .. assembler.Notes(tracks)],
        };
        RequireValues(series, source.Place, areNew: options.KnownNames is not null);
        return series;
    }

    /// <summary>What is wrong with a name in new rows that is none of the model's.</summary>
    public static Message UnseenName(string name, IReadOnlyList<string> known) =>
        $"the model has never seen {Words.Quote(name)}.{Words.Suggest(name, known)} It knows {Words.List(known)}.";

    public override bool Add(in HistoryRow row)
    {
        if (row.Kind is not (RowKind.Event or RowKind.Step))
        {
            throw pass.Error(
                row,
                ErrorCode.ConflictingOptions,
                $"{Option.Panel} needs a row for each visit, with its time and the state seen, and these rows are moves or stays. "
                    + $"Give the events layout."
            );
        }

        if ((FaultOfName(row) ?? FaultOfProfile(row) ?? FaultOfWeight(row)) is SojournException fault)
        {
            if (!pass.BadRows.Tolerates(fault))
            {
                throw fault;
            }

            pass.BadRows.AddFault(fault, row.Place);
            return true;
        }

        while (subjects.Count <= row.Subject)
        {
            subjects.Add(new SubjectRows(Times: [], Values: [], Details: []));
        }

        SubjectRows rows = subjects[row.Subject];
        bool isFirstColumn = rows.Values.Count % width == 0;
        if (isFirstColumn)
        {
            rows.Times.Add(row.Kind == RowKind.Step ? rows.Times.Count * pass.Grid.Step.Value : row.Time);
            rows.Details.Add(new RowDetails(row.TrackedValues, row.Profile, row.Weight));
        }

        rows.Values.Add(ValueOf(row));
        usedStates.Add(row.State.Index);
        return true;
    }

    private static void RefuseOptionsForStays(HistoryOptions options)
    {
        if (options.Finish is not null || options.Bridge is not null)
        {
            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"{Option.Finish} and {Option.Bridge} need stays that were seen. Leave them out."
            );
        }
    }

    private void ReadRows(IRowSource source)
    {
        bool stops = pass.Options.BadRows == BadRows.Stop;
        try
        {
            RowSink.TryDrain(source, pass, stops ? this : new FaultyRowFilter(pass, this), mayUseThread: false);
        }
        catch (SojournException error) when (stops && BadRowLog.IsOfOneRow(error))
        {
            throw error.FollowedBy(BadRowLog.Cure);
        }
    }

    /// <summary>The fault of a new subject's row that shows a name which the model has never seen; or null.</summary>
    private SojournException? FaultOfName(in HistoryRow row)
    {
        bool isUnchecked = holdsNames && row.State.IsKnown && row.Time <= pass.Until && !usedStates.Contains(row.State.Index);
        if (!isUnchecked || pass.Options.KnownNames is not IKnownNames known)
        {
            return null;
        }

        string name = pass.States.NameOf(row.State.Index);
        bool isKnown = known.States.Contains(name, StringComparer.OrdinalIgnoreCase);
        return isKnown ? null : pass.Error(row, ErrorCode.UnknownState, UnseenName(name, known.States));
    }

    private SojournException? FaultOfProfile(in HistoryRow row)
    {
        bool isChecked = pass.Profiles.Count == 0 || row.Time > pass.Until || goodProfiles.Contains(row.Profile);
        if (isChecked || pass.Options.KnownNames is not IKnownNames known)
        {
            return null;
        }

        if (known.FaultOfProfile(pass.Profiles[row.Profile]) is SojournException fault)
        {
            return pass.Error(row, fault.Kind, fault.Template);
        }

        goodProfiles.Add(row.Profile);
        return null;
    }

    private SojournException? FaultOfWeight(in HistoryRow row)
    {
        if (row.Subject >= subjects.Count || subjects[row.Subject].Details is not [RowDetails first, ..] || first.Weight == row.Weight)
        {
            return null;
        }

        Message problem = $"the weight differs from that of an earlier row. Give a subject one {Option.Weight}.";
        return pass.Error(row, ErrorCode.InconsistentHistory, problem);
    }

    private static void RequireValues(Series series, InputPlace place, bool areNew)
    {
        // A model can answer for a subject one of whose sensors is silent.
        if (areNew && series.Tracks.Any(track => track.Values.AsSpan().ContainsAnyExcept(double.NaN)))
        {
            return;
        }

        for (int column = 0; column < series.Columns.Count; column++)
        {
            if (series.Known(column).Length == 0)
            {
                string name = Words.Quote(series.Columns[column]);
                throw new SojournException(ErrorCode.NoData, $"no row has a value of {name}. Is it the right column?").At(place);
            }
        }
    }

    private double ValueOf(in HistoryRow row)
    {
        if (!holdsNames)
        {
            return row.Measurement;
        }

        return row.State.IsKnown ? row.State.Index : double.NaN;
    }

    /// <summary>A track for each subject that has rows within the time of observation.</summary>
    private Track[] Tracks(SortedStates levels)
    {
        var tracks = new List<Track>();
        for (int subject = 0; subject < subjects.Count; subject++)
        {
            Track track = TrackOf(subject, levels);
            if (track.Times.Length > 0)
            {
                tracks.Add(track);
            }
        }

        return [.. tracks];
    }

    private Track TrackOf(int subject, SortedStates levels)
    {
        SubjectRows rows = subjects[subject];
        IEnumerable<int> observed = Enumerable.Range(0, rows.Times.Count).Where(row => rows.Times[row] <= pass.Until);
        var times = new List<double>();
        var values = new List<double>();
        var profiles = new List<ProfileChange>();
        foreach (int row in observed.OrderBy(row => rows.Times[row]))
        {
            times.Add(rows.Times[row]);
            pass.Readings?.Add(subject, rows.Times[row], rows.Details[row].TrackedValues);
            string? profile = pass.Profiles.Count > 0 ? pass.Profiles[rows.Details[row].Profile] : null;
            if (profile is not null && (profiles.Count == 0 || profiles[^1].Text != profile))
            {
                profiles.Add(new ProfileChange(rows.Times[row], profile));
            }

            foreach (double value in CollectionsMarshal.AsSpan(rows.Values).Slice(row * width, width))
            {
                bool isLevel = holdsNames && !double.IsNaN(value);
                values.Add(isLevel ? levels.FinalIndices[(int)value] : value);
            }
        }

        return new Track(pass.Subjects[subject], [.. times], [.. values])
        {
            Readings = pass.Readings?.Of(subject) ?? [],
            Profiles = [.. profiles],
            Weight = rows.Details.Count > 0 ? rows.Details[0].Weight : 1,
        };
    }

    private IEnumerable<Note> Notes(Track[] tracks)
    {
        int rowsAfterUntil = subjects.Sum(rows => rows.Times.Count) - tracks.Sum(track => track.Times.Length);
        if (rowsAfterUntil > 0)
        {
            yield return RowCounts.AfterUntilNote(rowsAfterUntil, pass.Options);
        }
    }

    /// <summary>One subject's rows in the order in which they were read: a time for each, and a value for each of its columns.</summary>
    private readonly record struct SubjectRows(List<double> Times, List<double> Values, List<RowDetails> Details);

    /// <summary>What a row holds besides its time and its values, as in <see cref="HistoryRow"/>.</summary>
    private readonly record struct RowDetails(int TrackedValues, int Profile, double Weight);
}
