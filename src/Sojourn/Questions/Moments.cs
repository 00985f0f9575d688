using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>
/// Says how many moments the posterior of an expected time has. Without a first, averages of draws swing with the seed;
/// without a second, so does their standard error. See docs/methods.md, "Means that do not exist".
/// </summary>
internal static class Moments
{
    /// <summary>Of the time to pass through a set of states: 0, 1, or 2 for at least two.</summary>
    public static int OfPassage(StateHazards[] kernel, int[] within) =>
        Array.Exists(within, state => !kernel[state].HasMeanStay) || IsTrap(kernel, within, weak: 1) ? 0
        : IsTrap(kernel, within, weak: 2) ? 1
        : 2;

    /// <summary>The estimate without the moments that do not exist. Times are capped while they are computed, and one near the cap is infinite.</summary>
    public static Estimate Keep(this Estimate e, int moments)
    {
        static double Uncapped(double time) => time > 1e90 ? double.PositiveInfinity : time;
        e = e with { Mean = Uncapped(e.Mean), Median = Uncapped(e.Median), Lower = Uncapped(e.Lower), Upper = Uncapped(e.Upper) };
        return double.IsInfinity(e.Median)
            ? e with
            {
                Mean = e.Median,
                Mcse = double.NaN,
            }
            : e with
            {
                Mean = moments >= 1 ? e.Mean : double.NaN,
                Mcse = moments >= 2 ? e.Mcse : double.NaN,
            };
    }

    public static IEnumerable<Note> Notes(IEnumerable<QuantityRow> rows)
    {
        QuantityRow[] single = [.. rows.Where(row => row.Time is null)];
        string Name(QuantityRow row) => row.Quantity + (row.State is null ? "" : " of " + Words.Quote(row.State));
        if (Array.Exists(single, row => row is { Mean: null, Median: not null }))
        {
            yield return new Note("Go by the median. Where the mean is empty, the posterior has none: it cannot rule out very long times.");
        }

        QuantityRow[] tails = [.. single.Where(row => row.BeyondData >= 0.005).OrderByDescending(row => row.BeyondData)];
        if (Array.Exists(single, row => row.BeyondData is not null))
        {
            yield return new Note(
                "The share that rests on the prior, beyond the longest stays seen, is "
                    + (
                        tails.Length == 0
                            ? "under 1% of each time."
                            : string.Join(", ", tails.Take(6).Select(row => $"{Words.Percent(row.BeyondData!.Value)} for {Name(row)}"))
                                + "."
                    ),
                IsWarning: tails.Length > 0 && tails[0].BeyondData > 0.1
            );
        }
    }

    /// <summary>Whether some cycle can be left only by moves with at most so many balls, whose chance may be very near zero.</summary>
    private static bool IsTrap(StateHazards[] kernel, int[] within, double weak)
    {
        HashSet<int> trapped = [.. within];
        bool CanLeave(int state) =>
            kernel[state].Exits.All(exit => !trapped.Contains(exit))
            || kernel[state].Exits.Index().Any(exit => !trapped.Contains(exit.Item) && kernel[state].ExitBallsOf(exit.Index) > weak);
        while (trapped.Where(CanLeave).ToArray() is { Length: > 0 } free)
        {
            trapped.ExceptWith(free);
        }

        return trapped.Count > 0;
    }
}
