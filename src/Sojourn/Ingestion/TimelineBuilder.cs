using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Does the work of <see cref="Timeline.Lay"/>.</summary>
internal sealed class TimelineBuilder(Series series, TimeGrid grid, Func<Track, int, int> minSteps)
{
    // Estimates of the memory that a timeline, and a fit to it, need.
    private const int BytesPerStep = 200;
    private const int BytesPerValue = 16;
    private const int MaxSteps = int.MaxValue / 64;

    /// <summary>Moving more than one row in so many calls for a warning.</summary>
    private const int RowsPerToleratedMove = 20;

    private readonly int width = series.Columns.Count;
    private readonly List<int> offsets = [0];
    private readonly List<double> times = [];
    private readonly List<double> values = [];
    private int movedRows;

    public Timeline Build(List<Note> notes)
    {
        RequireMemory();
        foreach (Track track in series.Tracks)
        {
            AddTrack(track);
        }

        if (movedRows > 0)
        {
            notes.Add(MovedRowsNote());
        }

        return new Timeline(series, grid, [.. offsets], [.. times], [.. values], notes);
    }

    private void RequireMemory()
    {
        double steps = series.Tracks.Sum(track => grid.Between(track.Times[0], track.Times[^1]) + track.Times.Length);
        double bytes = steps > MaxSteps ? double.MaxValue : steps * (BytesPerStep + (BytesPerValue * width));
        Limits.RequireMemory(bytes, $"A grid of {Words.Count(Math.Round(steps), "step")}", $"Use a larger {Option.Step}.");
    }

    private void AddTrack(Track track)
    {
        for (int row = 0; row < track.Times.Length; row++)
        {
            int steps = row == 0 ? 1 : StepsFromRowBefore(track, row);
            AddStepsUpTo(track, row, steps);
            FillLastStep(track.Values.AsSpan(row * width, width));
        }

        offsets.Add(times.Count);
    }

    private int StepsFromRowBefore(Track track, int row)
    {
        // Each row is placed from the track's first, so that rounding does not add up.
        int nearestStep = (int)TimeGrid.RoundHalfUp(grid.Between(track.Times[0], track.Times[row]));
        int lastStep = times.Count - offsets[^1] - 1;
        int stepsToNearest = nearestStep - lastStep;
        int steps = Math.Max(stepsToNearest, minSteps(track, row));
        if (steps > Math.Max(0, stepsToNearest))
        {
            movedRows++;
        }

        return steps;
    }

    /// <summary>Adds steps without values. The last has the row's own time, and none has a later one.</summary>
    private void AddStepsUpTo(Track track, int row, int steps)
    {
        double rowTime = track.Times[row];
        for (int step = 1; step <= steps; step++)
        {
            times.Add(step == steps ? rowTime : Math.Min(rowTime, grid.After(track.Times[row - 1], step)));
            values.AddRange(Enumerable.Repeat(double.NaN, width));
        }
    }

    /// <summary>A missing value leaves what an earlier row at the same step gave.</summary>
    private void FillLastStep(ReadOnlySpan<double> rowValues)
    {
        int first = values.Count - width;
        for (int column = 0; column < width; column++)
        {
            if (!double.IsNaN(rowValues[column]))
            {
                values[first + column] = rowValues[column];
            }
        }
    }

    private Note MovedRowsNote()
    {
        int rows = series.Tracks.Sum(track => track.Times.Length);
        return new Note(
            NoteCode.RowsMoved,
            $"Moved {Words.Count(movedRows, "row")} later, to leave a step for each value or move. A smaller {Option.Step} moves fewer.",
            isWarning: RowsPerToleratedMove * movedRows > rows
        );
    }
}
