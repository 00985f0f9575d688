using System.Globalization;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Covariates;

/// <summary>One covariate as the data show it.</summary>
/// <param name="Name">The name of its column.</param>
/// <param name="Terms">One for a number, and one for each level but the first. A covariate that never varies has none.</param>
internal sealed record Covariate(string Name, Term[] Terms)
{
    /// <summary>Text for a larger number is taken as a name.</summary>
    private const double MaxMagnitude = 1e100;

    /// <summary>The levels of a categorical covariate, sorted; null for a numeric one.</summary>
    public string[]? Levels { get; init; }

    /// <summary>The smallest value of a numeric covariate that varies.</summary>
    public double Min { get; init; }

    /// <summary>The largest value of a numeric covariate that varies.</summary>
    public double Max { get; init; }

    /// <summary>Whether a value of a numeric covariate lies so far out that it may decide the effect alone.</summary>
    public bool HasOutlier { get; init; }

    /// <summary>How many stays have no value.</summary>
    public double MissingStays { get; init; }

    /// <summary>Why a new subject's value cannot be used, or null if it can. A missing value counts as the average.</summary>
    public SojournException? FaultOf(string value)
    {
        if (value.Length == 0)
        {
            return null;
        }

        if (Levels is null)
        {
            Message problem = $"{Name} takes a number, not {Words.Quote(value)}. Mend it, or list it in {Option.Missing}.";
            return double.IsNaN(ParseNumber(value)) ? new SojournException(ErrorCode.InvalidValue, problem) : null;
        }

        if (Levels.Contains(value, StringComparer.OrdinalIgnoreCase))
        {
            return null;
        }

        return new SojournException(
            ErrorCode.UnknownLevel,
            $"no stay of the model had {Name} {Words.Quote(value)}, so its effect is unknown.{Words.Suggest(value, Levels)} "
                + $"The levels are {Words.List(Levels)}."
        );
    }

    /// <summary>The number that a value stands for, or NaN if it is not one.</summary>
    public static double ParseNumber(string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && Math.Abs(value) < MaxMagnitude ? value : double.NaN;
    }
}
