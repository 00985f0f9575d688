using Sojourn.Reporting.Pages;

namespace Sojourn.Reporting.Sections;

/// <summary>Where the sections that look ahead start.</summary>
/// <param name="Start">The start; null where it is left to the model.</param>
/// <param name="Who">The same in words that can follow "For", such as "a subject that enters “running”".</param>
internal sealed record Outset(Start? Start, string Who)
{
    public static Outset Of(Page page)
    {
        Start? start = page.Options.Start ?? DefaultStart(page);
        return new Outset(start, Describe(page, start));
    }

    /// <summary>Without subjects to start as, a new one enters the first state that can be left.</summary>
    private static Start? DefaultStart(Page page)
    {
        if (page.Model.Data is { FirstStays.Length: > 0 })
        {
            return null;
        }

        StateSummary first = page.States.FirstOrDefault(state => state.Exits.Count > 0) ?? page.States[0];
        return Start.From(first.State);
    }

    private static string Describe(Page page, Start? start)
    {
        if (start?.State is string state)
        {
            return page.Model.ElapsedAt(start) is double elapsed
                ? $"a subject that has spent {page.Phrases.Length(elapsed)} in “{state}”"
                : $"a subject that enters “{state}”";
        }

        if (start?.Id is string id)
        {
            return $"subject “{id}”";
        }

        return page.Model.Data!.SubjectCount == 1 ? "the history as it now stands" : "a new subject that starts as the others did";
    }
}
