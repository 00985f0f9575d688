using Sojourn.Ingestion;
using Sojourn.Models;
using Sojourn.Reporting.Drawing;
using Sojourn.Wording;

namespace Sojourn.Reporting.Sections;

/// <summary>For hidden states: the series over its likeliest states, how each state shows itself, and the next values.</summary>
internal static class SeriesSection
{
    private const int MaxSeries = 3,
        MaxColumns = 3,
        MaxSteps = 1000;

    public static void Add(Page page)
    {
        if (page.Model.Model.Measurements is not IMeasurements measurements)
        {
            return;
        }

        string noun = !page.Model.Model.Traits.HasFixedStates ? "regime" : "state";
        page.Section(
            "series",
            $"The series and its {noun}s",
            $"The {noun}s were not seen, but inferred from {Words.List(measurements.Columns)}."
        );
        if (page.Model.Model.Decoding?.Timeline is Timeline data)
        {
            Answer<DecodedRow> rows = page.Model.Decode(page.Cancellation);
            DecodedRow Step(int step) => rows[step * page.Model.Model.Decoding.StateCount];
            page.Paragraph(
                $"The shading gives the likeliest {noun} at each time."
                    + (data.Longest > MaxSteps ? $" Only the last {Words.Count(MaxSteps, "step")} are drawn." : "")
                    + (data.Subjects > MaxSeries ? $" These are the first {MaxSeries} of {Words.Rounded(data.Subjects)} series." : "")
            );
            foreach (int subject in Enumerable.Range(0, Math.Min(MaxSeries, data.Subjects)))
            {
                AddSeries(
                    page,
                    data,
                    subject,
                    [
                        .. Enumerable
                            .Range(data.Offsets[subject], data.StepsOf(subject))
                            .TakeLast(MaxSteps)
                            .Select(step => (step, Step(step))),
                    ],
                    noun
                );
            }

            if (!page.Model.Model.Traits.HasFixedStates && Enumerable.Range(0, data.Longest).Select(Step).MaxBy(row => row.Change) is DecodedRow change)
            {
                page.Findings.Add(
                    change.Change < 0.1
                        ? "No single time stands out as the start of a new regime."
                        : $"The likeliest start of a new regime is {data.Grid.When(change.Time.Value)}, with a chance of {Words.Percent(change.Change)}."
                );
            }
        }

        if (!page.Model.Model.Traits.HasFixedStates)
        {
            page.Findings.Add(
                $"The likeliest number of regimes so far is {measurements.LikeliestStateCount.Count}, with a chance of {Words.Percent(measurements.LikeliestStateCount.Probability)}."
            );
        }

        Answer<EmissionRow> emissions = page.Model.Emissions(page.Draws);
        page.Table(
            [!page.Model.Model.Traits.HasFixedStates ? "Regime" : "State", "Parameter", "Estimate"],
            emissions.Select(row =>
                new[] { row.State, row.Parameter, Words.Rounded(row.Mean) + page.Range(row.Lower, row.Upper, Words.Rounded) }
            ),
            wordColumns: 2
        );
        page.Notes.AddRange(emissions.Notes);
        if (measurements.ForecastsNumbers && (page.Options.Start is not null || page.Model.Data!.SubjectCount == 1))
        {
            AddNextValues(page);
        }
    }

    private static void AddNextValues(Page page)
    {
        Answer<ObservationRow> rows = page.Model.Observations(page.Options.Start, page.Options.Horizon, page.Draws, page.Cancellation);
        if (rows.Count == 0)
        {
            return;
        }

        string Value(ObservationRow row) => Words.Rounded(row.Mean) + page.Range(row.Lower, row.Upper, Words.Rounded);
        page.Findings.Add($"After {page.Length(rows[0].Time)}, expect “{rows[0].Column}” to be {Value(rows[0])}.");
        page.Section("next", "The next values", "What the series is expected to show. Here the band allows for chance too.");
        page.Figures([
            .. rows.GroupBy(row => row.Column)
                .Take(MaxColumns)
                .Select(column =>
                    new Chart("", Charts.TimeLabel(page.Model, "ahead"), column.Key) { FloatingBase = true }.WithBand(
                        column.Select(row => (row.Time, row.Mean, row.Lower, row.Upper))
                    )
                ),
        ]);
        page.Numbers(
            ["Time", .. page.Model.Model.Measurements!.Columns],
            Page.Thin(rows.GroupBy(row => row.Time)).Select(time => (string[])[Words.Number(time.Key), .. time.Select(Value)])
        );
    }

    private static void AddSeries(Page page, Timeline data, int subject, (int Step, DecodedRow Row)[] steps, string noun)
    {
        double X(int i) => data.Grid.IsDated ? data.Grid.Time(i) : steps[i].Row.Time.Value;
        string axis = data.Grid.IsDated ? Charts.TimeLabel(page.Model, $"since {steps[0].Row.Time}") : data.Grid.Noun ?? "time";
        double half = data.Grid.Time(1) / 2;
        int[] starts =
        [
            .. Enumerable.Range(0, steps.Length).Where(i => i == 0 || steps[i].Row.Likeliest != steps[i - 1].Row.Likeliest),
            steps.Length,
        ];
        Mark[] stripes =
        [
            .. starts
                .Zip(starts.Skip(1))
                .GroupBy(run => steps[run.First].Row.Likeliest)
                .OrderBy(state => Charts.ColourOf(page.Model, state.Key))
                .Select(state => new Mark(
                    MarkKind.Stripes,
                    [.. state.Select(run => new ChartPoint(X(run.First), 0, X(run.First) - half, X(run.Second - 1) + half))],
                    new() { Label = $"{noun} {state.Key}", Colour = Charts.ColourOf(page.Model, state.Key) }
                )),
        ];
        string[]? levels = data.Series.Levels;
        foreach ((int column, string name) in data.Series.Columns.Take(MaxColumns).Index())
        {
            var empty = new Chart(data.Series.Tracks[subject].Id, axis, levels is null ? name : $"{name}, numbered in sorted order")
            {
                FloatingBase = true,
            };
            page.Figures(
                stripes
                    .Aggregate(empty, (chart, mark) => chart.With(mark))
                    .WithLine(steps.Select((step, i) => (X(i), data.Values[(step.Step * data.Width) + column] + (levels is null ? 0 : 1))))
            );
        }

        page.Numbers(
            ["Likeliest " + noun, "From", "To"],
            starts
                .Zip(starts.Skip(1), (from, to) =>
                    new[] { steps[from].Row.Likeliest, steps[from].Row.Time.ToString(), steps[to - 1].Row.Time.ToString() }
                )
                .TakeLast(100),
            wordColumns: 1
        );
    }
}
