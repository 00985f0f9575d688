using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>Says which moments the posterior of an expected time has. See docs/methods.md, "Means that do not exist".</summary>
internal static class Moments
{
    // A share beyond the data is named from where it rounds to 1%, and brings a warning above a tenth.
    private const double NoticeableShare = 0.005;
    private const double WorryingShare = 0.1;
    private const int MaxTimesNamed = 6;

    public static FiniteMoments OfMeanStay(StateHazards hazards) =>
        hazards.HasMeanStay ? FiniteMoments.MeanAndVariance : FiniteMoments.None;

    /// <summary>
    /// Of the time to pass through a set of states. That time grows like 1/p, where p is the probability of escaping from a cycle,
    /// and 1/p has a k-th moment only if the Dirichlet parameter behind p is above k.
    /// </summary>
    public static FiniteMoments OfPassage(StateHazards[] kernel, int[] within)
    {
        if (within.Any(state => !kernel[state].HasMeanStay) || HasWeakEscape(kernel, within, maxConcentration: 1))
        {
            return FiniteMoments.None;
        }

        return HasWeakEscape(kernel, within, maxConcentration: 2) ? FiniteMoments.Mean : FiniteMoments.MeanAndVariance;
    }

    /// <summary>How far to trust the expected times among some rows.</summary>
    public static IEnumerable<Note> Notes(IEnumerable<QuantityRow> rows)
    {
        QuantityRow[] times = [.. rows.Where(row => row.Time is null)];
        if (times.Any(row => row is { Mean: null, Median: not null }))
        {
            yield return new Note(
                NoteCode.NoPosteriorMean,
                $"Go by the median. Where the mean is empty, the posterior has none: it cannot rule out very long times."
            );
        }

        if (times.Any(row => row.BeyondData is not null))
        {
            QuantityRow[] noticeable = [.. times.Where(row => row.BeyondData >= NoticeableShare).OrderByDescending(row => row.BeyondData)];
            IEnumerable<string> named = noticeable.Take(MaxTimesNamed).Select(ShareOf);
            string shares = noticeable.Length == 0 ? "under 1% of each time" : string.Join(", ", named);
            yield return new Note(
                NoteCode.BeyondData,
                $"The share that rests on the prior, beyond the longest stays seen, is {shares}.",
                isWarning: noticeable.Any(row => row.BeyondData > WorryingShare)
            );
        }
    }

    private static string ShareOf(QuantityRow row)
    {
        string name = row.State is null ? row.Quantity : $"{row.Quantity} of {Words.Quote(row.State)}";
        return $"{Words.Percent(row.BeyondData!.Value)} for {name}";
    }

    /// <summary>Whether some cycle can be left only by transitions with at most so many balls.</summary>
    private static bool HasWeakEscape(StateHazards[] kernel, int[] within, double maxConcentration)
    {
        // States that can leave the set are struck out of it, which may let others leave, until none can.
        HashSet<int> trapped = [.. within];
        int[] freed;
        do
        {
            freed = [.. trapped.Where(CanLeave)];
            trapped.ExceptWith(freed);
        } while (freed.Length > 0);

        return trapped.Count > 0;

        bool CanLeave(int state)
        {
            int[] exits = kernel[state].Exits;
            int[] outward = [.. Enumerable.Range(0, exits.Length).Where(exit => !trapped.Contains(exits[exit]))];
            return outward.Length == exits.Length || outward.Any(exit => kernel[state].ExitConcentration(exit) > maxConcentration);
        }
    }
}
