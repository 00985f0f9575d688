using Sojourn.Covariates;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Models.Context;

/// <summary>Numbers that act on all subjects, each from its time until the next of its column.</summary>
/// <param name="Columns">The columns.</param>
internal sealed record SeriesTable(SeriesColumn[] Columns)
{
    public static SeriesTable Of(IReadOnlyList<TimedValues> rows, TimeGrid grid)
    {
        if (rows.FirstOrDefault(row => row.Subject is not null) is TimedValues own)
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.Series} acts on all subjects, but has a row for {Words.Quote(own.Subject!)}. "
                    + $"Put each subject's own values in the data, and name them with {Option.Varying}."
            );
        }

        IEnumerable<string> names = rows.SelectMany(row => row.Values.Keys).Distinct(StringComparer.OrdinalIgnoreCase);
        return new SeriesTable([.. names.Select(name => SeriesColumn.Of(name, rows, grid, Option.Series))]);
    }

    public int IndexOf(string name) => Array.FindIndex(Columns, column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}

/// <summary>One column of a series.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Times">The raw times of its values, which rise. There is one at least.</param>
/// <param name="Values">The values.</param>
internal sealed record SeriesColumn(string Name, double[] Times, double[] Values)
{
    public static SeriesColumn Of(string name, IEnumerable<TimedValues> rows, TimeGrid grid, Option option)
    {
        var byTime = new SortedDictionary<double, double>();
        foreach (TimedValues row in rows)
        {
            string text = TextIn(row, name);
            if (text.Length == 0)
            {
                continue;
            }

            double value = Covariate.ParseNumber(text);
            if (double.IsNaN(value))
            {
                Message problem = $"{option}: {Words.Quote(name)} takes numbers, but is {Words.Quote(text)} at {row.Time}. Mend that row.";
                throw new SojournException(ErrorCode.InvalidValue, problem);
            }

            double time = grid.ToRaw(row.Time, option);
            if (!byTime.TryAdd(time, value) && byTime[time] != value)
            {
                throw new SojournException(
                    ErrorCode.InvalidValue,
                    $"{option}: {Words.Quote(name)} has two values at {row.Time}. Keep one."
                );
            }
        }

        if (byTime.Count == 0)
        {
            throw new SojournException(ErrorCode.NoData, $"{option}: {Words.Quote(name)} has no values. Fill it in, or leave it out.");
        }

        return new SeriesColumn(name, [.. byTime.Keys], [.. byTime.Values]);
    }

    /// <summary>A row's value of a column as text, which is empty if it has none.</summary>
    public static string TextIn(TimedValues row, string name)
    {
        object? value = row.Values.FirstOrDefault(cell => cell.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;
        return value is null or double.NaN ? "" : EventProfiles.TextOf(value).Trim();
    }

    /// <summary>The value in force at a raw time. Before its first time, that is the first.</summary>
    public double At(double time)
    {
        int found = Array.BinarySearch(Times, time);
        return Values[found >= 0 ? found : Math.Max(0, ~found - 1)];
    }

    /// <summary>This column up to where another begins, and then the other.</summary>
    public SeriesColumn FollowedBy(SeriesColumn later)
    {
        int kept = Times.Count(time => time < later.Times[0]);
        return new SeriesColumn(Name, [.. Times[..kept], .. later.Times], [.. Values[..kept], .. later.Values]);
    }
}
