using Sojourn.Data;
using Sojourn.Time;

namespace Sojourn.Ingestion;

/// <summary>A series laid on a grid, with a row of values for every step of every subject.</summary>
/// <param name="Series">The rows as they were read.</param>
/// <param name="Grid">The steps.</param>
/// <param name="Offsets">Steps are numbered through all subjects. Those of subject i lie between offsets i and i + 1.</param>
/// <param name="Times">The raw time of each step.</param>
/// <param name="Values">The value in each column, step after step. It is NaN where nothing was observed.</param>
/// <param name="Notes">What was assumed in choosing the grid and laying the rows on it.</param>
internal sealed record Timeline(Series Series, TimeGrid Grid, int[] Offsets, double[] Times, double[] Values, List<Note> Notes)
{
    /// <summary>The number of values at each step.</summary>
    public int Width => Series.Columns.Count;

    /// <summary>The number of subjects.</summary>
    public int Subjects => Offsets.Length - 1;

    /// <summary>The most steps that any subject has.</summary>
    public int Longest => Enumerable.Range(0, Subjects).Max(StepsOf);

    /// <summary>The grid of the step that the user gave, or of one chosen from the time between rows.</summary>
    /// <param name="series">The rows.</param>
    /// <param name="visits">Whether the rows are visits, so that transitions fall between them and need steps there.</param>
    /// <param name="notes">Gains a note if a step is chosen.</param>
    public static TimeGrid GridFor(Series series, bool visits, List<Note> notes) => new SeriesStepChooser(series).Choose(visits, notes);

    /// <summary>Puts each row of a series at its nearest step.</summary>
    /// <param name="series">The rows.</param>
    /// <param name="grid">The steps.</param>
    /// <param name="notes">What has been assumed so far.</param>
    /// <param name="minSteps">
    /// The fewest steps by which a row of a track must follow the row before. Two rows may share a step if that is 0, and the
    /// later one's values then replace the earlier one's.
    /// </param>
    public static Timeline Lay(Series series, TimeGrid grid, List<Note> notes, Func<Track, int, int> minSteps) =>
        new TimelineBuilder(series, grid, minSteps).Build(notes);

    public int StepsOf(int subject) => Offsets[subject + 1] - Offsets[subject];

    /// <summary>The values at some consecutive steps of a subject, counted from its own first.</summary>
    public ReadOnlySpan<double> Rows(int subject, int first, int count) => Values.AsSpan((Offsets[subject] + first) * Width, count * Width);

    /// <summary>Whether any column has a value at a step, counted through all subjects.</summary>
    public bool IsObserved(int step) => Values.AsSpan(step * Width, Width).ContainsAnyExcept(double.NaN);
}
