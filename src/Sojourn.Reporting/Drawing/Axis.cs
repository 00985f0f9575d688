using System.Globalization;

namespace Sojourn.Reporting.Drawing;

/// <summary>A range of values with round ticks.</summary>
internal sealed class Axis
{
    private const int MaxTicks = 50;

    /// <summary>A value within this share of the spacing from a tick counts as lying on it.</summary>
    private const double RoundOff = 1e-9;

    private readonly double spacing;

    /// <param name="low">The least value to show.</param>
    /// <param name="high">The greatest.</param>
    /// <param name="intervals">About how many intervals between ticks fit.</param>
    /// <param name="roundEnds">Whether to widen the range to the ticks beyond it.</param>
    public Axis(double low, double high, double intervals, bool roundEnds)
    {
        // Values that differ only by round-off leave no range to divide, so one is made up.
        bool hasRange = high - low > (1e-12 * Math.Abs(high)) + 1e-200;
        if (!hasRange)
        {
            high = low + Math.Max(1, 1e-6 * Math.Abs(low));
        }

        spacing = RoundUp((high - low) / intervals);
        Low = roundEnds ? spacing * Math.Floor((low / spacing) + RoundOff) : low;
        High = roundEnds ? spacing * Math.Ceiling((high / spacing) - RoundOff) : high;
    }

    public double Low { get; }

    public double High { get; }

    public IEnumerable<double> Ticks
    {
        get
        {
            double first = Math.Ceiling((Low / spacing) - RoundOff);
            IEnumerable<double> multiples = Enumerable.Range(0, MaxTicks).Select(i => spacing * (first + i));
            return multiples.TakeWhile(tick => tick <= High + (RoundOff * spacing));
        }
    }

    /// <summary>Where a value lies between the coordinates of the two ends.</summary>
    public double Place(double value, double from, double to) => from + ((to - from) * (value - Low) / (High - Low));

    public string Label(double tick, bool asPercent = false) => asPercent ? Format(100 * tick, 100 * spacing) + "%" : Format(tick, spacing);

    /// <summary>The least of 1, 2 and 5 times a power of ten that is at least the value.</summary>
    private static double RoundUp(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        foreach (int digit in (ReadOnlySpan<int>)[1, 2, 5])
        {
            if (value <= digit * power)
            {
                return digit * power;
            }
        }

        return 10 * power;
    }

    /// <summary>A tick with just enough decimals to tell it from its neighbours.</summary>
    private static string Format(double tick, double spacing)
    {
        bool isZero = Math.Abs(tick) < 1e-6 * spacing;
        if (isZero)
        {
            return "0";
        }

        int decimals = Math.Max(0, -(int)Math.Floor(Math.Log10(spacing) + RoundOff));
        string format = spacing switch
        {
            < 1e-5 or >= 1e8 => "0.##e0",
            >= 1000 => "N" + decimals,
            _ => "F" + decimals,
        };
        return tick.ToString(format, CultureInfo.InvariantCulture);
    }
}
