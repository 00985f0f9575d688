using Sojourn.Diagnostics;
using Sojourn.Reporting.Figures;
using Sojourn.Reporting.Pages;
using Sojourn.Wording;

namespace Sojourn.Reporting.Sections;

/// <summary>Where and when subjects end; or, for a process that goes on for ever, its share of time in each state.</summary>
internal static class LongRunSection
{
    /// <summary>A mean brings a warning where more than this share of it lies beyond the longest stays seen.</summary>
    private const double MuchBeyondData = 0.1;

    public static void Add(Page page, Outset outset)
    {
        Answer<QuantityRow> rows = page.Model.Stationary.LongRun(outset.Start, page.LimitedDraws, page.Cancellation);
        if (!page.Model.Traits.IsStationary)
        {
            page.Notes.Add(new Note(NoteCode.Meaning, $"The long run is that of the model without context, as only that has one."));
        }

        ILookup<string, QuantityRow> byQuantity = rows.ToLookup(row => row.Quantity);
        if (byQuantity["time_to_end"].SingleOrDefault() is QuantityRow timeToEnd)
        {
            AddEnds(page, outset, timeToEnd, [.. byQuantity["ends_in"]]);
        }
        else
        {
            AddShares(page, byQuantity);
        }

        WarnIfBeyondData(page, rows);
    }

    private static void AddEnds(Page page, Outset outset, QuantityRow timeToEnd, QuantityRow[] ends)
    {
        string time = page.Phrases.ExpectedTime(timeToEnd);
        QuantityRow likeliest = ends.MaxBy(end => end.Mean)!;
        page.Findings.Add(
            ends.Length == 1
                ? $"It takes {time} on average to end in “{likeliest.State}”."
                : $"In the end, {InSentence(page, likeliest)} reach “{likeliest.State}”. Reaching any end takes {time} on average."
        );
        page.Body.StartSection("longrun", "Where it ends, and when", $"For {outset.Who}, the end comes after {time} on average.");

        // An end may also be a set of states that is never left. The chart is about the single absorbing states.
        string[] absorbing = [.. page.Model.States.Where(state => page.IsAbsorbing(state) && ends.Any(end => end.State == state))];
        if (absorbing.Length > 0)
        {
            AddChanceOfHavingEnded(page, outset, absorbing);
        }

        if (ends.Length > 1)
        {
            page.Body.AddTable(["Ends in", "Chance"], ends.Select(end => new[] { end.State!, InTable(page, end) }));
        }
    }

    private static void AddChanceOfHavingEnded(Page page, Outset outset, string[] absorbing)
    {
        string[] CellsOf(ReachRow row) => [Words.Number(row.Time), page.Phrases.FinePercent(row.Mean, row.Lower, row.Upper)];

        Answer<ReachRow> rows = page.Model.Reach(absorbing, outset.Start, page.Options.Horizon, page.LimitedDraws, page.Cancellation);
        page.KeepWarnings(rows.Notes);
        page.Body.AddCharts(AnswerCharts.Reach(page.Model, rows, absorbing));
        page.Body.AddNumbers(["Time", "Chance of having ended"], rows.Thinned().Select(CellsOf));
    }

    private static void AddShares(Page page, ILookup<string, QuantityRow> byQuantity)
    {
        string[] CellsOf(QuantityRow share, QuantityRow meanStay)
        {
            QuantityRow? recurrence = byQuantity["recurrence"].FirstOrDefault(row => row.State == share.State);
            string betweenEntries = recurrence is null ? "" : page.Phrases.ExpectedTime(recurrence);
            return [share.State!, InTable(page, share), page.Phrases.ExpectedTime(meanStay), betweenEntries];
        }

        QuantityRow largest = byQuantity["share"].MaxBy(row => row.Mean)!;
        page.Findings.Add($"In the long run, {InSentence(page, largest)} of the time is spent in “{largest.State}”.");
        page.Body.StartSection("longrun", "The long run", "If the process goes on as it has, wherever it starts.");
        page.Body.AddTable(
            ["State", "Share of time", "Mean stay", "Entered once every"],
            byQuantity["share"].Zip(byQuantity["mean_stay"], CellsOf)
        );
    }

    private static void WarnIfBeyondData(Page page, Answer<QuantityRow> rows)
    {
        if (rows.MaxBy(row => row.BeyondData) is not { BeyondData: > MuchBeyondData } worst)
        {
            return;
        }

        string share = Words.Percent(worst.BeyondData.Value);
        string mean = worst.State is null ? "time to the end" : $"stay in '{worst.State}'";
        Message text = $"About {share} of the mean {mean} lies beyond the longest stays seen, and rests on assumption.";
        page.Notes.Add(new Note(NoteCode.BeyondData, text, isWarning: true));
    }

    private static string InSentence(Page page, QuantityRow share) =>
        page.Phrases.WholePercent(share.Mean!.Value, share.Lower, share.Upper);

    private static string InTable(Page page, QuantityRow share) => page.Phrases.FinePercent(share.Mean!.Value, share.Lower, share.Upper);
}
