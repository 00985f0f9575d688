using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Reporting.Pages;

/// <summary>Figures as a report words them: rounded, and followed by their band in brackets where they have one.</summary>
/// <param name="model">The model that the figures come from.</param>
/// <param name="level">The probability that each band holds.</param>
internal sealed class Phrases(SemiMarkovModel model, double level)
{
    /// <summary>Whether there is any uncertainty. A known process has none, and is the one model without options.</summary>
    public bool HasBands => model.Options is not null;

    public string BandName => $"{Words.Number(Math.Round(100 * level, 6))}% range";

    /// <summary>A percentage to one decimal, as tables give it.</summary>
    public static string FinePercent(double share) =>
        share is > 0 and < 0.0005 ? "<0.1%" : Words.Rounded(Math.Round(100 * share, 1)) + "%";

    /// <summary>A share in a table, such as "41.3% (38.2% to 44.5%)".</summary>
    public string FinePercent(double share, double? lower, double? upper) => FinePercent(share) + Band(lower, upper, FinePercent);

    /// <summary>A share in a sentence, such as "41% (38% to 45%)".</summary>
    public string WholePercent(double share, double? lower, double? upper) => Words.Percent(share) + Band(lower, upper, Words.Percent);

    /// <summary>A number of any size, to three digits.</summary>
    public string Amount(double value, double? lower, double? upper) => Words.Rounded(value) + Band(lower, upper, Words.Rounded);

    /// <summary>A length of time to three digits, with its unit if it has one.</summary>
    public string Length(double? time, double? lower = null, double? upper = null)
    {
        if (time is not double length)
        {
            return "unknown";
        }

        if (double.IsInfinity(length))
        {
            return "for ever";
        }

        TimeUnit unit = LengthWords.Readable(model.Grid, length).Unit;
        return model.Grid.Length(length, "time unit") + Band(lower, upper, end => Words.Rounded(InUnit(end, unit)));
    }

    /// <summary>An expected time, by its posterior median.</summary>
    public string ExpectedTime(QuantityRow row) =>
        row.Median is double.PositiveInfinity ? "infinite" : Length(row.Median, row.Lower, row.Upper);

    /// <summary>A band in brackets after a blank, or nothing where there is none or its ends would read the same.</summary>
    public string Band(double? lower, double? upper, Func<double, string> format)
    {
        if (!HasBands || lower is not double from || upper is not double to || !double.IsFinite(from) || format(from) == format(to))
        {
            return "";
        }

        string upperEnd = double.IsFinite(to) ? format(to) : "no limit";
        return $" ({format(from)} to {upperEnd})";
    }

    private double InUnit(double length, TimeUnit unit) => new Duration(length, model.Step.Unit).In(unit);
}
