using Sojourn.Ingestion;
using Sojourn.Reporting.Drawing;
using Sojourn.Reporting.Pages;
using Sojourn.Time;

namespace Sojourn.Reporting.Sections;

/// <summary>One subject's measurements, drawn over stripes in the colours of its likeliest states, and a table of those stays.</summary>
internal sealed class SeriesFigures
{
    /// <summary>Of a longer series, only the end is drawn.</summary>
    public const int MaxSteps = 1000;

    public const int MaxColumns = 3;

    private const int MaxStaysListed = 100;

    private readonly Page page;
    private readonly Timeline timeline;
    private readonly string noun;

    /// <summary>The step of the timeline at which the drawing starts.</summary>
    private readonly int firstStep;

    /// <summary>A row for each step that is drawn.</summary>
    private readonly DecodedRow[] rows;

    /// <param name="page">The report.</param>
    /// <param name="timeline">The series of all subjects, one after another.</param>
    /// <param name="subject">The number of this subject.</param>
    /// <param name="rowAt">What was decoded at a step of the timeline.</param>
    /// <param name="noun">"state" or "regime".</param>
    public SeriesFigures(Page page, Timeline timeline, int subject, Func<int, DecodedRow> rowAt, string noun)
    {
        this.page = page;
        this.timeline = timeline;
        this.noun = noun;
        int count = Math.Min(timeline.StepsOf(subject), MaxSteps);
        firstStep = timeline.Offsets[subject + 1] - count;
        rows = [.. Enumerable.Range(firstStep, count).Select(rowAt)];
    }

    private TimeGrid Grid => page.Model.Grid;

    public void Add()
    {
        string[] CellsOf(LikeliestStay stay) => [stay.State, rows[stay.FirstRow].Time.ToString(), rows[stay.LastRow].Time.ToString()];

        List<LikeliestStay> stays = FindStays();
        Mark[] stripes = [.. stays.GroupBy(stay => stay.State).OrderBy(state => page.ColourOf(state.Key)).Select(StripesOf)];
        for (int column = 0; column < Math.Min(MaxColumns, timeline.Series.Columns.Count); column++)
        {
            page.Body.AddCharts(ChartOf(column, stripes));
        }

        page.Body.AddNumbers(["Likeliest " + noun, "From", "To"], stays.TakeLast(MaxStaysListed).Select(CellsOf), wordColumns: 1);
    }

    private List<LikeliestStay> FindStays()
    {
        var stays = new List<LikeliestStay>();
        int firstRow = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            bool endsStay = row == rows.Length - 1 || rows[row + 1].Likeliest != rows[row].Likeliest;
            if (endsStay)
            {
                stays.Add(new LikeliestStay(rows[row].Likeliest, firstRow, LastRow: row));
                firstRow = row + 1;
            }
        }

        return stays;
    }

    private Mark StripesOf(IGrouping<string, LikeliestStay> state)
    {
        // Each stripe runs half a step past its first and last points, so that neighbours meet.
        double halfStep = Grid.Time(1) / 2;
        ChartPoint StripeOf(LikeliestStay stay) => new(X(stay.FirstRow), Y: 0, X(stay.FirstRow) - halfStep, X(stay.LastRow) + halfStep);

        var style = new ChartStyle { Label = $"{noun} {state.Key}", Colour = page.ColourOf(state.Key) };
        return new Mark(MarkKind.Stripes, [.. state.Select(StripeOf)], style);
    }

    private Chart ChartOf(int column, Mark[] stripes)
    {
        // A column of names holds the index of each among the sorted names. The chart counts them from 1.
        bool holdsNames = timeline.Series.Levels is not null;
        double offset = holdsNames ? 1 : 0;
        double ValueAt(int row) => timeline.Values[((firstStep + row) * timeline.Width) + column] + offset;

        string name = timeline.Series.Columns[column];
        string xLabel = Grid.IsDated ? page.TimeLabel($"since {rows[0].Time}") : Grid.Noun ?? "time";
        string yLabel = holdsNames ? $"{name}, numbered in sorted order" : name;
        var empty = new Chart(rows[0].Subject, xLabel, yLabel) { FloatingBase = true };
        Chart striped = stripes.Aggregate(empty, (chart, mark) => chart.With(mark));
        return striped.WithLine(Enumerable.Range(0, rows.Length).Select(row => (X(row), ValueAt(row))));
    }

    /// <summary>An axis shows only numbers, so a date is drawn as the time since the first row.</summary>
    private double X(int row) => Grid.IsDated ? Grid.Time(row) : rows[row].Time.Value;

    /// <summary>A run of rows in one state of the likeliest path.</summary>
    private sealed record LikeliestStay(string State, int FirstRow, int LastRow);
}
