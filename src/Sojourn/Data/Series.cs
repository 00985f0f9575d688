using Sojourn.Data;
using Sojourn.Time;

namespace Sojourn;

/// <summary>What was seen of subjects whose states are not all known: measurements, or the state at visits. Immutable.</summary>
public sealed partial class Series
{
    internal Series(string[] columns, string[]? levels, Track[] tracks, TimeKind times, HistoryOptions options) =>
        (Columns, Levels, Tracks, Times, Options) = (Array.AsReadOnly(columns), levels, tracks, times, options);

    /// <summary>The names of what was observed.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>What was assumed in reading the rows.</summary>
    public IReadOnlyList<Note> Notes { get; internal init; } = [];

    /// <summary>Where the one column holds names, they are these, and a value is a place among them.</summary>
    internal string[]? Levels { get; }

    internal Track[] Tracks { get; }

    internal TimeKind Times { get; }

    internal HistoryOptions Options { get; }

    /// <summary>One series with a value at each step. NaN is a missing value.</summary>
    /// <exception cref="SojournException">There are no values, or one is infinite.</exception>
    public static Series FromValues(IEnumerable<double> values, HistoryOptions? options = null)
    {
        double[] all = [.. values];
        return all.Length == 0 || Array.Exists(all, double.IsInfinity)
            ? throw new SojournException("A series needs at least one value, and none that is infinite. Give NaN for a missing one.")
            : new Series(
                ["value"],
                null,
                [new Track("", [.. all.Select((_, step) => step * (options?.Step?.Value ?? 1))], all)],
                TimeKind.None,
                options ?? new()
            );
    }

    /// <summary>The values of one column that are not missing, subject after subject.</summary>
    internal double[] Known(int column) =>
        [.. Tracks.SelectMany(track => track.Values.Where((value, i) => i % Columns.Count == column && !double.IsNaN(value)))];
}
