using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Time;

namespace Sojourn;

/// <summary>What was seen of subjects whose states are not all known: measurements, or the state at visits. Immutable.</summary>
public sealed partial class Series
{
    internal Series(string[] columns, string[]? levels, Track[] tracks, TimeKind times, HistoryOptions options)
    {
        Columns = Array.AsReadOnly(columns);
        Levels = levels;
        Tracks = tracks;
        Times = times;
        Options = options;
    }

    /// <summary>The names of what was observed.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>What was assumed in reading the rows.</summary>
    public IReadOnlyList<Note> Notes { get; internal init; } = [];

    /// <summary>The rows that <see cref="HistoryOptions.BadRows"/> changed or left out in this reading. A saved model has none.</summary>
    public IReadOnlyList<RejectedRow> Rejects { get; internal init; } = [];

    /// <summary>Where the one column holds names, those names, and each value is an index into them. Otherwise null.</summary>
    internal string[]? Levels { get; }

    internal Track[] Tracks { get; }

    internal TimeKind Times { get; }

    internal HistoryOptions Options { get; }

    /// <summary>The names of the columns in the tracks' <see cref="Track.Readings"/>.</summary>
    internal string[] TrackedColumns => Array.ConvertAll(Options.TrackedColumns(), column => column.Name);

    /// <summary>The columns of the tracks' profiles, among which are the varying covariates.</summary>
    internal Profiles Profiles { get; init; } = Profiles.None;

    /// <summary>The covariates that are read at every row.</summary>
    internal string[] Varying { get; init; } = [];

    /// <summary>The raw time of <see cref="HistoryOptions.Until"/>, if that was given.</summary>
    internal double? End { get; init; }

    /// <summary>One series with a value at each step. NaN is a missing value.</summary>
    /// <exception cref="SojournException">There are no values, or one is infinite.</exception>
    public static Series FromValues(IEnumerable<double> values, HistoryOptions? options = null)
    {
        double[] all = [.. values];
        if (all.Length == 0 || Array.Exists(all, double.IsInfinity))
        {
            throw new SojournException(
                all.Length == 0 ? ErrorCode.NoData : ErrorCode.InvalidValue,
                $"A series needs at least one value, and none that is infinite. Give NaN for a missing one."
            );
        }

        options ??= new HistoryOptions();
        double stepLength = options.Step?.Value ?? 1;
        double[] times = [.. Enumerable.Range(0, all.Length).Select(step => step * stepLength)];
        return new Series(["value"], levels: null, [new Track(Id: "", times, all)], TimeKind.None, options);
    }

    /// <summary>The same reading with other rows.</summary>
    internal Series With(Track[] tracks, string[]? levels) =>
        new([.. Columns], levels, tracks, Times, Options)
        {
            Notes = Notes,
            Rejects = Rejects,
            End = End,
            Profiles = Profiles,
            Varying = Varying,
        };

    /// <summary>The values of one column that are not missing, subject after subject.</summary>
    internal double[] Known(int column)
    {
        var known = new List<double>();
        foreach (Track track in Tracks)
        {
            for (int i = column; i < track.Values.Length; i += Columns.Count)
            {
                if (!double.IsNaN(track.Values[i]))
                {
                    known.Add(track.Values[i]);
                }
            }
        }

        return [.. known];
    }
}
