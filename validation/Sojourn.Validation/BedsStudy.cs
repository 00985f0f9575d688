using System.Globalization;
using Sojourn.IO;
using static Sojourn.Validation.MarkdownTable;

namespace Sojourn.Validation;

/// <summary>
/// Forecasts of the beds in use during the first wave of COVID-19, beside carrying the last count forward. It has no target.
/// </summary>
internal static class BedsStudy
{
    private const int Horizon = 14;

    private static readonly string[] Beds = ["moderate", "severe"];
    private static readonly DateOnly[] Cutoffs =
    [
        new(2020, 3, 29),
        new(2020, 4, 3),
        new(2020, 4, 9),
        new(2020, 4, 14),
        new(2020, 4, 20),
        new(2020, 4, 25),
    ];

    /// <summary>From the next day on, follow-up ends for dozens of patients a day, so that the true count is not known.</summary>
    private static readonly DateOnly LastComplete = new(2020, 4, 29);

    public static bool Run()
    {
        if (Environment.GetEnvironmentVariable("SOJOURN_SHARED") is not string shared)
        {
            Console.Error.WriteLine("Skipped a study: SOJOURN_SHARED does not name the folder of outside data.");
            return true;
        }

        string path = Path.Combine(shared, "arena", "histories", "covid.csv");
        Sighting[][] patients =
        [
            .. File.ReadLines(path).Skip(1).Select(Sighting.Parse).GroupBy(row => row.Id, (_, rows) => rows.ToArray()),
        ];
        WriteHeader(
            "Context",
            "Cut-off",
            "Beds then",
            "Days scored",
            "Beds on the last",
            "Forecast",
            "Mean error",
            "Carried forward",
            "Days covered"
        );
        foreach (ContextTerms context in (ContextTerms[])[ContextTerms.None, ContextTerms.Auto])
        {
            Day[] days = [.. Cutoffs.SelectMany(cutoff => Score(path, patients, cutoff, context))];
            WriteRow([$"{context}", "All", "", $"{days.Length}", "", "", .. Summary(days)]);
        }

        return true;
    }

    private static string[] Summary(Day[] days) =>
        [$"{days.Average(day => day.Error):F0}", $"{days.Average(day => day.ErrorOfLastCount):F0}", $"{days.Count(day => day.IsCovered)}"];

    private static int InUse(Sighting[][] patients, DateOnly day) =>
        patients.Count(rows => rows[^1].Day >= day && Beds.Contains(rows.LastOrDefault(row => row.Day <= day)?.State));

    private static Day[] Score(string path, Sighting[][] patients, DateOnly cutoff, ContextTerms context)
    {
        var reading = new ReadOptions
        {
            Step = new Duration(1, TimeUnit.Day),
            Until = cutoff,
            Covariates = ["sex", "age"],
        };
        var model = SemiMarkovModel.Fit(HistoryReader.FromFile(path, reading), new FitOptions { Context = context, Absorbing = ["dead"] });
        var census = new CensusOptions
        {
            Horizon = Horizon,
            Sum = Beds,
            LearnArrivals = true,
        };
        Answer<CensusRow> forecast = model.Totals(census, new DrawOptions { Level = 0.9, Draws = 500 });

        int scored = Math.Min(Horizon, LastComplete.DayNumber - cutoff.DayNumber);
        int[] truth = [.. Enumerable.Range(0, scored + 1).Select(time => InUse(patients, cutoff.AddDays(time)))];
        Day DayOf(CensusRow row, int beds) =>
            new(Math.Abs(row.Mean - beds), Math.Abs(truth[0] - beds), row.Lower <= beds && beds <= row.Upper);
        Day[] days = [.. forecast.Zip(truth, DayOf).Skip(1)];
        string last = $"{forecast[scored].Mean:F0} ({forecast[scored].Lower}–{forecast[scored].Upper})";
        WriteRow([$"{context}", $"{cutoff:O}", $"{truth[0]}", $"{scored}", $"{truth[^1]}", last, .. Summary(days)]);
        return days;
    }

    private sealed record Day(double Error, double ErrorOfLastCount, bool IsCovered);

    private sealed record Sighting(string Id, DateOnly Day, string State)
    {
        public static Sighting Parse(string line)
        {
            string[] cells = line.Split(',');
            return new Sighting(cells[0], DateOnly.Parse(cells[1], CultureInfo.InvariantCulture), cells[2]);
        }
    }
}
