using static Sojourn.TimeUnit;

namespace Sojourn.Ingestion;

/// <summary>The steps that a person would choose: usual lengths of time for dates, and 1, 2 or 5 times a power of ten otherwise.</summary>
internal sealed class RoundSteps(bool isDated)
{
    /// <summary>Numeric steps are offered over this many powers of ten.</summary>
    private const int Decades = 3;

    /// <summary>Lets a step of exactly the size asked for pass despite rounding error.</summary>
    private const double RoundingMargin = 1 + 1e-9;

    private static readonly int[] LeadingDigits = [1, 2, 5];

    private static readonly Duration[] DatedSteps =
    [
        new(0.001, Second),
        new(0.01, Second),
        new(0.1, Second),
        new(1, Second),
        new(2, Second),
        new(5, Second),
        new(10, Second),
        new(15, Second),
        new(30, Second),
        new(1, Minute),
        new(2, Minute),
        new(5, Minute),
        new(10, Minute),
        new(15, Minute),
        new(30, Minute),
        new(1, Hour),
        new(2, Hour),
        new(3, Hour),
        new(6, Hour),
        new(12, Hour),
        new(1, Day),
        new(2, Day),
        new(7, Day),
        new(1, Month),
        new(3, Month),
        new(1, Year),
    ];

    /// <summary>The longest step for dates.</summary>
    public static Duration Longest => DatedSteps[^1];

    public double InRawTime(Duration step) => isDated ? step.Seconds : step.Value;

    /// <summary>Round steps in rising order, from below a raw length to well above it.</summary>
    public IEnumerable<Duration> Around(double length) => isDated ? DatedSteps : NumericStepsAround(length);

    /// <summary>The longest round step that is no longer than a raw length, or the shortest if all are longer.</summary>
    public Duration AtMost(double length)
    {
        Duration[] steps = [.. Around(length)];
        return steps.LastOrDefault(step => InRawTime(step) <= length * RoundingMargin, steps[0]);
    }

    private static IEnumerable<Duration> NumericStepsAround(double length)
    {
        int lowestPower = (int)Math.Floor(Math.Log10(length));
        for (int decade = 0; decade < Decades; decade++)
        {
            foreach (int digit in LeadingDigits)
            {
                // Parsing gives the double nearest to the decimal, which multiplying by a power of ten may not.
                yield return Duration.Parse(FormattableString.Invariant($"{digit}e{lowestPower + decade}"));
            }
        }
    }
}
