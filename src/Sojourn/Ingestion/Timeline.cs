using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>A series laid on a grid, with a row of values for every step of every subject. Steps without a row hold NaN.</summary>
internal sealed record Timeline(Series Series, TimeGrid Grid, int[] Offsets, double[] Times, double[] Values, List<Note> Notes)
{
    /// <summary>The usual time between visits is cut into at least so many steps, among which moves may fall.</summary>
    private const int StepsBetweenVisits = 10;

    public int Width => Series.Columns.Count;

    public int Subjects => Offsets.Length - 1;

    public int Longest => Enumerable.Range(0, Subjects).Max(StepsOf);

    public static TimeGrid GridFor(Series series, bool visits, List<Note> notes)
    {
        TimeGrid Of(Duration? step) => HistoryAssembler.GridFor(series.Times, step) with { UnitName = series.Options.UnitName };
        (double From, double To)[] gaps =
        [
            .. series
                .Tracks.SelectMany(track => track.Times.Zip(track.Times.Skip(1)))
                .Where(gap => gap.Second > gap.First)
                .OrderBy(gap => gap.Second - gap.First),
        ];
        if (series.Options.Step is not null || series.Times == TimeKind.None || gaps.Length == 0)
        {
            return Of(series.Options.Step);
        }

        bool dated = series.Times == TimeKind.Date;
        bool Fits(TimeGrid grid) =>
            Array.TrueForAll(gaps, gap =>
                grid.Between(gap.From, gap.To) is > 0.5 and double steps && Math.Abs(steps - Math.Round(steps)) < Math.Max(0.03, grid.Slack)
            );
        double least = gaps[0].To - gaps[0].From,
            usual = gaps[gaps.Length / 2].To - gaps[gaps.Length / 2].From;
        Duration[] even =
            visits ? []
            : dated ? [new(1, TimeUnit.Year), new(3, TimeUnit.Month), new(1, TimeUnit.Month), TimeSpan.FromSeconds(Math.Max(least, 0.001))]
            : [Duration.Parse(FormattableString.Invariant($"{least:G9}"))];
        double finest = Fits(Of(null)) ? Of(null).ToRaw(Of(null).Step, Option.Step) : 0;
        TimeGrid chosen = even.Select(step => Of(step)).FirstOrDefault(Fits)
            ?? Of(StepChooser.AtMost(Math.Max(finest, usual / StepsBetweenVisits), dated));
        notes.Add(new Note($"Took a step of {chosen.InWords(1)}, from the time between rows. --step changes it."));
        return chosen;
    }

    /// <param name="series">The rows.</param>
    /// <param name="grid">The steps.</param>
    /// <param name="notes">What has been assumed so far.</param>
    /// <param name="least">The fewest steps that can lie between two rows of a track. With none, the later replaces the earlier.</param>
    public static Timeline Lay(Series series, TimeGrid grid, List<Note> notes, Func<Track, int, int> least)
    {
        (List<int> offsets, List<double> times, List<double> values, int width, int moved) = ([0], [], [], series.Columns.Count, 0);
        double total = series.Tracks.Sum(track => grid.Between(track.Times[0], track.Times[^1]) + track.Times.Length);
        Limits.RequireMemory(
            total > int.MaxValue / 64 ? double.MaxValue : total * (200 + (16 * width)),
            $"A grid of {Words.Count(Math.Round(total), "step")}",
            $"Use a larger {Option.Step}."
        );
        foreach (Track track in series.Tracks)
        {
            for (int row = 0; row < track.Times.Length; row++)
            {
                // Each row is placed from the first, so that rounding does not add up.
                int rounded = (int)TimeGrid.RoundHalfUp(grid.Between(track.Times[0], track.Times[row])) + 1 - (times.Count - offsets[^1]);
                int steps = row == 0 ? 1 : Math.Max(rounded, least(track, row));
                moved += steps > Math.Max(0, rounded) ? 1 : 0;
                for (int step = 1; step <= steps; step++)
                {
                    times.Add(step == steps ? track.Times[row] : Math.Min(track.Times[row], grid.After(track.Times[row - 1], step)));
                    values.AddRange(Enumerable.Repeat(double.NaN, width));
                }

                for (int column = 0; column < width; column++)
                {
                    values[^(width - column)] = track.Values[(row * width) + column] is double value and not double.NaN
                        ? value
                        : values[^(width - column)];
                }
            }

            offsets.Add(times.Count);
        }

        notes.AddRange(
            moved > 0
                ?
                [
                    new Note(
                        $"Moved {Words.Count(moved, "row")} later, to leave a step for each value or move. A smaller --step moves fewer.",
                        IsWarning: 20 * moved > series.Tracks.Sum(track => track.Times.Length)
                    ),
                ]
                : []
        );
        return new Timeline(series, grid, [.. offsets], [.. times], [.. values], notes);
    }

    public int StepsOf(int subject) => Offsets[subject + 1] - Offsets[subject];

    /// <summary>The values of some steps of a subject.</summary>
    public ReadOnlySpan<double> Rows(int subject, int first, int count) => Values.AsSpan((Offsets[subject] + first) * Width, count * Width);

    public bool IsObserved(int step) => Values.AsSpan(step * Width, Width).ContainsAnyExcept(double.NaN);
}
