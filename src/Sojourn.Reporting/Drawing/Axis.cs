using System.Globalization;

namespace Sojourn.Reporting.Drawing;

/// <summary>A range of values with round ticks.</summary>
internal sealed class Axis
{
    private readonly double tick;

    /// <param name="low">The least value to show.</param>
    /// <param name="high">The greatest.</param>
    /// <param name="ticks">About how many intervals fit.</param>
    /// <param name="roundEnds">Whether to widen the range to the ticks beyond it.</param>
    public Axis(double low, double high, double ticks, bool roundEnds)
    {
        high = high - low > 1e-12 * Math.Abs(high) + 1e-200 ? high : low + Math.Max(1, 1e-6 * Math.Abs(low));
        double rough = (high - low) / ticks,
            power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        tick =
            power
            * (
                rough <= power ? 1
                : rough <= 2 * power ? 2
                : rough <= 5 * power ? 5
                : 10
            );
        (Low, High) = roundEnds ? (tick * Math.Floor((low / tick) + 1e-9), tick * Math.Ceiling((high / tick) - 1e-9)) : (low, high);
    }

    public double Low { get; }

    public double High { get; }

    public IEnumerable<double> Ticks =>
        Enumerable
            .Range(0, 50)
            .Select(i => tick * (Math.Ceiling((Low / tick) - 1e-9) + i))
            .TakeWhile(value => value <= High + (1e-9 * tick));

    /// <summary>Where a value lies between two coordinates.</summary>
    public double Place(double value, double from, double to) => from + ((to - from) * (value - Low) / (High - Low));

    public string Label(double value, bool percent = false)
    {
        (value, double step) = percent ? (100 * value, 100 * tick) : (value, tick);
        string format = step is < 1e-5 or >= 1e8
            ? "0.##e0"
            : (step >= 1000 ? "N" : "F") + Math.Max(0, -(int)Math.Floor(Math.Log10(step) + 1e-9));
        return (Math.Abs(value) < 1e-6 * step ? "0" : value.ToString(format, CultureInfo.InvariantCulture)) + (percent ? "%" : "");
    }
}
