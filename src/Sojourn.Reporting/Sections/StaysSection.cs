using Sojourn.Reporting.Pages;

namespace Sojourn.Reporting.Sections;

/// <summary>For each state that can be left: how long stays last, when they end, and where they lead.</summary>
internal static class StaysSection
{
    private const int MaxStates = 40;

    /// <summary>The states after these are folded away.</summary>
    private const int MaxStatesOpen = 6;

    public static void Add(Page page)
    {
        StateSummary[] transient = [.. page.States.Where(state => state.Exits.Count > 0).OrderByDescending(state => state.Stays)];
        if (transient.Length == 0)
        {
            return;
        }

        string limit = transient.Length > MaxStates ? $" Only the {MaxStates} commonest states are shown." : "";
        page.Body.StartSection(
            "stays",
            "Stays in each state",
            "A rising chance of leaving means that the longer a stay has lasted, the sooner it will end; "
                + $"a falling one means that long stays tend to go on.{limit}"
        );

        int shown = Math.Min(transient.Length, MaxStates);
        int folded = shown - MaxStatesOpen;
        for (int rank = 0; rank < shown; rank++)
        {
            page.Body.AddHtml(rank == MaxStatesOpen ? $"<details class=\"more\"><summary>Show the other {folded} states</summary>" : "");
            new StayFigures(page, transient[rank].State).Add();
        }

        page.Body.AddHtml(folded > 0 ? "</details>" : "");
    }
}
