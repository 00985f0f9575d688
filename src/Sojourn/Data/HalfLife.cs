using Sojourn.Diagnostics;
using Sojourn.Time;

namespace Sojourn.Data;

/// <summary>The weights by which older stays count for less.</summary>
internal static class HalfLife
{
    /// <summary>The half-life in raw time, or infinity where there is none.</summary>
    public static double InRawTime(HistoryOptions options, TimeGrid grid)
    {
        if (options.HalfLife is not Duration length)
        {
            return double.PositiveInfinity;
        }

        if (length.Value is not > 0)
        {
            throw new SojournException(ErrorCode.InvalidOption, $"{Option.HalfLife} {length} must be above zero.");
        }

        return grid.ToRaw(length, Option.HalfLife);
    }

    /// <summary>
    /// The weight of a stay by when it began. Going by its end would favour long stays over the short ones that began with
    /// them, and so understate every hazard.
    /// </summary>
    public static double Discount(double start, double now, double halfLife) =>
        double.IsInfinity(halfLife) ? 1 : Math.Pow(0.5, Math.Max(0, now - start) / halfLife);
}
