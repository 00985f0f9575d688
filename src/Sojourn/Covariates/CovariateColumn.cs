using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Covariates;

/// <summary>One covariate's value in each profile of the data, from which its kind and its terms are worked out.</summary>
internal sealed class CovariateColumn
{
    private const int MaxLevels = 50;

    /// <summary>The standard deviation of an even split. Every level is scaled by it, so that a rare one gets no wider a prior.</summary>
    private const double LevelScale = 0.5;

    /// <summary>A column with names is taken for faulty numbers if most of its levels are numbers, and more than this many are.</summary>
    private const int MaxNumericLevels = 5;

    private const double OutlierDeviations = 10;

    // Differences below these shares of a total or a mean are round-off.
    private const double RoundOff = 1e-9;
    private const double MinRelativeDeviation = 1e-12;

    private readonly string name;
    private readonly string[] texts;
    private readonly double[] numbers;
    private readonly double[] weights;

    /// <summary>The profiles that have both a value and stays.</summary>
    private readonly int[] used;

    private readonly double usedWeight;

    /// <param name="name">The covariate's name.</param>
    /// <param name="texts">Its value in each profile; empty where it is missing.</param>
    /// <param name="weights">How many stays each profile has in states that can be left.</param>
    public CovariateColumn(string name, string[] texts, double[] weights)
    {
        this.name = name;
        this.texts = texts;
        this.weights = weights;
        numbers = Array.ConvertAll(texts, Covariate.ParseNumber);
        used = [.. Enumerable.Range(0, texts.Length).Where(profile => texts[profile].Length > 0 && weights[profile] > 0)];
        usedWeight = used.Sum(profile => weights[profile]);
    }

    /// <summary>The covariate is numeric if all its values are numbers, unless it is declared categorical.</summary>
    public Covariate Describe(bool isDeclaredCategorical)
    {
        string? firstName = FirstValueThatIsNoNumber();
        if (firstName is null && !isDeclaredCategorical)
        {
            return AsNumeric();
        }

        string[] levels = FindLevels();
        if (firstName is not null && !isDeclaredCategorical)
        {
            RefuseFaultyNumbers(levels, firstName);
        }

        return AsCategorical(levels);
    }

    /// <summary>The value of one of the covariate's terms in a profile.</summary>
    public double Encode(Term term, int profile) => term.Encode(texts[profile], numbers[profile]);

    private string? FirstValueThatIsNoNumber()
    {
        for (int profile = 0; profile < texts.Length; profile++)
        {
            if (texts[profile].Length > 0 && double.IsNaN(numbers[profile]))
            {
                return texts[profile];
            }
        }

        return null;
    }

    private Covariate AsNumeric()
    {
        double mean = used.Sum(profile => weights[profile] * numbers[profile]) / usedWeight;
        double variance = used.Sum(profile => weights[profile] * Math.Pow(numbers[profile] - mean, 2)) / usedWeight;
        double deviation = Math.Sqrt(variance);
        double outlierDistance = (OutlierDeviations * deviation) + (RoundOff * Math.Abs(mean));
        var covariate = new Covariate(name, Terms: [])
        {
            HasOutlier = used.Any(profile => Math.Abs(numbers[profile] - mean) > outlierDistance),
            MissingStays = MissingStays(),
        };

        bool varies = deviation > MinRelativeDeviation * Math.Abs(mean);
        if (!varies)
        {
            return covariate;
        }

        return covariate with
        {
            Terms = [new Term(name, Level: null, mean, deviation)],
            Min = used.Min(profile => numbers[profile]),
            Max = used.Max(profile => numbers[profile]),
        };
    }

    /// <summary>Spellings that differ only in case are one level, which is named by the one that sorts first.</summary>
    private string[] FindLevels()
    {
        string[] spellings = NameOrder.Sort(used.Select(profile => texts[profile]).Distinct());
        return [.. spellings.Distinct(StringComparer.OrdinalIgnoreCase)];
    }

    private void RefuseFaultyNumbers(string[] levels, string firstName)
    {
        int numericLevels = levels.Count(level => !double.IsNaN(Covariate.ParseNumber(level)));
        if (numericLevels > Math.Max(MaxNumericLevels, levels.Length / 2))
        {
            throw new SojournException(
                ErrorCode.InvalidCovariate,
                $"The covariate {Words.Quote(name)} holds numbers, but also {Words.Quote(firstName)}. "
                    + $"Mend it, or list it in {Option.Missing}."
            );
        }
    }

    private Covariate AsCategorical(string[] levels)
    {
        if (levels.Length > MaxLevels)
        {
            throw new SojournException(
                ErrorCode.LimitExceeded,
                $"The covariate {Words.Quote(name)} has {levels.Length} levels, and the limit is {MaxLevels}. For so many, use {Option.By}."
            );
        }

        // The first level is the reference, and so has no term.
        Term[] terms = [.. levels.Skip(1).Select(level => new Term($"{name}={level}", level, ShareOf(level), LevelScale))];
        return new Covariate(name, terms) { Levels = levels, MissingStays = MissingStays() };
    }

    private double ShareOf(string level) =>
        used.Sum(profile => level.Equals(texts[profile], StringComparison.OrdinalIgnoreCase) ? weights[profile] : 0) / usedWeight;

    private double MissingStays()
    {
        double allWeight = weights.Sum();
        double missing = allWeight - usedWeight;
        return missing > RoundOff * allWeight ? missing : 0;
    }
}
