using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Models;

/// <summary>What every fit to panel data does with the rows, which show the state at visits and nothing between them.</summary>
internal static class Visits
{
    /// <summary>The options with each change between two visits allowed, unless the user has listed the transitions.</summary>
    public static TOptions WithTransitions<TOptions>(Series series, TOptions options, List<Note> notes)
        where TOptions : FitOptions
    {
        if (options.Allow.Count == 0)
        {
            notes.Add(ChangesTakenAsDirect());
        }

        return SeriesStructure.AllowByDefault(series, series.Levels!, options, ChangesSeen(series));
    }

    public static SojournException NoPathFor(Track track) =>
        new(
            ErrorCode.ForbiddenTransition,
            $"No path of states can give the rows of {track.QuotedIdOr("the series")}. "
                + $"Allow more moves with {Option.Allow}, or use a smaller {Option.Step}."
        )
        {
            Place = track.AsPlace(),
        };

    public static Series WithoutMissingStates(Series series, List<Note> notes)
    {
        static Track KnownVisits(Track track)
        {
            double[] times = [.. track.Times.Where((_, row) => !double.IsNaN(track.Values[row]))];
            return track with { Times = times, Values = Array.FindAll(track.Values, value => !double.IsNaN(value)) };
        }

        Track[] tracks = [.. series.Tracks.Select(KnownVisits).Where(track => track.Times.Length > 0)];
        Series known = series.With(tracks, series.Levels);
        int missing = CountVisits(series) - CountVisits(known);
        if (missing > 0)
        {
            notes.Add(MissingVisits(missing));
        }

        return known;
    }

    /// <summary>Each pair of successive visits that show different states.</summary>
    public static List<(string From, string To)> ChangesSeen(Series series)
    {
        var changes = new List<(string From, string To)>();
        foreach (Track track in series.Tracks)
        {
            for (int row = 1; row < track.Values.Length; row++)
            {
                string from = series.Levels![(int)track.Values[row - 1]];
                string to = series.Levels[(int)track.Values[row]];
                if (from != to)
                {
                    changes.Add((from, to));
                }
            }
        }

        return changes;
    }

    /// <summary>Leaves at least one step between two visits for each transition that must have happened between them.</summary>
    public static Timeline Lay(Series series, TimeGrid grid, StateSpec[] specs, int[] stateOfName, bool[] isExact, List<Note> notes)
    {
        int?[][] fewestFromName = Array.ConvertAll(stateOfName, state => FewestTransitions(specs, isExact, state));
        return Timeline.Lay(series, grid, notes, MinStepsBefore);

        int MinStepsBefore(Track track, int row)
        {
            int fromName = (int)track.Values[row - 1];
            int toState = stateOfName[(int)track.Values[row]];
            return fewestFromName[fromName][toState] ?? throw Unreachable(series, track, row, grid);
        }
    }

    /// <summary>The fewest transitions from a state to each, by a breadth-first search; null where none leads there.</summary>
    private static int?[] FewestTransitions(StateSpec[] specs, bool[] isExact, int from)
    {
        int?[] fewest = new int?[specs.Length];
        fewest[from] = 0;
        var reached = new Queue<int>([from]);
        while (reached.TryDequeue(out int state))
        {
            // A path cannot pass unseen through a state whose entry would have been recorded.
            if (isExact[state] && state != from)
            {
                continue;
            }

            foreach (int exit in specs[state].Exits)
            {
                if (fewest[exit] is null)
                {
                    fewest[exit] = fewest[state] + 1;
                    reached.Enqueue(exit);
                }
            }
        }

        return fewest;
    }

    private static SojournException Unreachable(Series series, Track track, int row, TimeGrid grid)
    {
        string Visit(int at) => $"{Words.Quote(series.Levels![(int)track.Values[at]])} at {grid.When(track.Times[at])}";

        return new SojournException(
            ErrorCode.ForbiddenTransition,
            $"{track.QuotedIdOr("The history")} is in {Visit(row - 1)} and in {Visit(row)}, but no allowed moves lead there. "
                + $"Mend the row, or list every direct move in {Option.Allow}."
        )
        {
            Place = track.AsPlace(),
        };
    }

    private static int CountVisits(Series series) => series.Tracks.Sum(track => track.Times.Length);

    private static Note MissingVisits(int visits) =>
        new(NoteCode.MissingStates, $"The state is missing at {Words.Count(visits, "visit")}, which say nothing and were passed over.");

    private static Note ChangesTakenAsDirect() =>
        new(
            NoteCode.AssumedTransitions,
            $"Took each change seen between two visits as a direct move. "
                + $"If some pass through other states, list all the direct moves with {Option.Allow}."
        );
}
