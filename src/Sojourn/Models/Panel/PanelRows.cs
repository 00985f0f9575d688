using Sojourn.Data;
using Sojourn.Ingestion;
using Sojourn.Time;

namespace Sojourn.Models.Panel;

/// <summary>Prepares visits for a panel model, whether they are to be fitted or only answered for.</summary>
internal static class PanelRows
{
    /// <summary>
    /// The rows that show a state, each with the covariates that hold from then on. A varying covariate keeps its last value until a row
    /// gives another. Any other, and the group, has the subject's first value throughout.
    /// </summary>
    public static Series Resolve(Series series, string[] varying, List<Note> notes)
    {
        bool[] varies = [false, .. series.Profiles.Covariates.Select(varying.Contains)];
        int changed = series.Tracks.Count(track => ChangesWhatIsFixed(track, varies));
        if (changed > 0)
        {
            notes.Add(PanelNotes.CovariateChanges(changed));
        }

        Track[] tracks = Array.ConvertAll(series.Tracks, track => track with { Profiles = Resolve(track, varies) });
        return Visits.WithoutMissingStates(series.With(tracks, series.Levels), notes);
    }

    /// <summary>Lays resolved rows on a grid. Their levels must be the model's states.</summary>
    public static Timeline Lay(Series series, TimeGrid grid, StateSpec[] specs, PanelSettings settings, List<Note> notes)
    {
        Series untied = series.With(Array.ConvertAll(series.Tracks, track => WithoutTies(track, grid)), series.Levels);
        if (settings.MayBeMisread)
        {
            return Timeline.Lay(untied, grid, notes, (track, row) => track.Values[row] == track.Values[row - 1] ? 0 : 1);
        }

        bool[] isExact = [.. specs.Select((_, state) => settings.ExactStates.Contains(state))];
        return Visits.Lay(untied, grid, specs, [.. Enumerable.Range(0, specs.Length)], isExact, notes);
    }

    /// <summary>The distinct profiles of some resolved rows, with the number of each.</summary>
    public static (Profiles Profiles, Dictionary<string, int> Numbers) ProfilesOf(Series series)
    {
        string[] texts = [.. series.Tracks.SelectMany(track => track.Profiles).Select(change => change.Text).Distinct()];
        return (series.Profiles with { Texts = texts }, texts.Index().ToDictionary(text => text.Item, text => text.Index));
    }

    /// <summary>Two states at one time say that the transition happened just then, so the first held a step before.</summary>
    private static Track WithoutTies(Track track, TimeGrid grid)
    {
        double[] times = [.. track.Times];
        for (int row = 1; row < times.Length - 1; row++)
        {
            if (times[row] == times[row + 1] && track.Values[row] != track.Values[row + 1])
            {
                times[row] = Math.Max(times[row - 1], grid.After(times[row], -1));
            }
        }

        return track with
        {
            Times = times,
        };
    }

    private static string[][] ValuesOf(Track track) => Array.ConvertAll(track.Profiles, change => change.Text.Split(Profiles.Separator));

    private static bool ChangesWhatIsFixed(Track track, bool[] varies)
    {
        string[][] values = ValuesOf(track);
        bool Changes(int column) => values.Select(own => own[column]).Where(value => value.Length > 0).Distinct().Skip(1).Any();
        return values.Length > 1 && Enumerable.Range(0, varies.Length).Any(column => !varies[column] && Changes(column));
    }

    private static ProfileChange[] Resolve(Track track, bool[] varies)
    {
        if (track.Profiles.Length == 0)
        {
            return [new ProfileChange(track.Times[0], "")];
        }

        string[][] values = ValuesOf(track);
        string FirstValueOf(int column) => values.Select(own => own[column]).FirstOrDefault(value => value.Length > 0) ?? "";
        string[] held = [.. varies.Select((isVarying, column) => isVarying ? "" : FirstValueOf(column))];
        List<ProfileChange> changes = [];
        foreach ((ProfileChange change, string[] given) in track.Profiles.Zip(values))
        {
            held = [.. held.Select((value, column) => varies[column] && given[column].Length > 0 ? given[column] : value)];
            string text = string.Join(Profiles.Separator, held);
            if (changes.Count == 0 || changes[^1].Text != text)
            {
                changes.Add(change with { Text = text });
            }
        }

        return [.. changes];
    }
}

/// <summary>How rows show the states.</summary>
/// <param name="ExactStates">The states whose entry is timed exactly.</param>
/// <param name="MayBeMisread">Whether a visit may show another state than the true one.</param>
internal sealed record PanelSettings(int[] ExactStates, bool MayBeMisread);
