using Sojourn.Reporting.Figures;
using Sojourn.Reporting.Pages;
using Sojourn.Wording;

namespace Sojourn.Reporting.Sections;

/// <summary>The states and the transitions between them, as a diagram and as tables.</summary>
internal static class StatesSection
{
    private const int MaxExitsNamed = 3;
    private const int MaxTransitionsListed = 1000;

    /// <summary>Every state that can be left gets a finding if there are this few. Otherwise only the commonest do.</summary>
    private const int FewStates = 3;
    private const int CommonestStates = 2;

    public static void Add(Page page)
    {
        Answer<TransitionRow> transitions = page.Model.Transitions(page.LimitedDraws, page.Cancellation);
        StateSummary[] transient = [.. page.States.Where(state => state.Exits.Count > 0).OrderByDescending(state => state.Stays)];
        foreach (StateSummary state in transient.Take(transient.Length <= FewStates ? FewStates : CommonestStates))
        {
            page.Findings.Add($"{TypicalStayFinding(page, state)} {LikeliestExitFinding(page, state, transitions)}");
        }

        page.Body.StartSection(
            "states",
            "States and moves",
            "A stay is one visit to a state. Half of all stays end within the typical time, "
                + "and each arrow gives the share that lead that way."
        );
        string diagram = StateDiagram.ToSvg(page.States, state => DescribeStay(page, state, ifUnknown: "very long"));
        page.Body.AddHtml($"<div class=\"beside\"><figure>{diagram}</figure>");
        AddStateTable(page);
        page.Body.AddHtml("</div>");
        AddTransitionTable(page, transitions);
    }

    private static string TypicalStayFinding(Page page, StateSummary state) =>
        state.TypicalStay is null
            ? $"Most stays in “{state.State}” outlast the data."
            : $"Half of all stays in “{state.State}” end within {page.Phrases.Length(state.TypicalStay)}.";

    private static string LikeliestExitFinding(Page page, StateSummary state, Answer<TransitionRow> transitions)
    {
        (string next, double probability) = state.Exits[0];
        if (state.Exits.Count == 1)
        {
            return $"All lead to “{next}”.";
        }

        TransitionRow row = transitions.First(transition => transition.From == state.State && transition.To == next);
        return $"{page.Phrases.WholePercent(probability, row.Lower, row.Upper)} lead to “{next}”.";
    }

    private static void AddStateTable(Page page)
    {
        // Where the diagram shows numbered dots, this table is its key.
        bool isNumbered = page.States.Count > StateRing.MaxNamed;
        bool hasData = page.Model.Data is not null;
        string[] CellsOf(StateSummary state, int index)
        {
            string name = isNumbered ? $"{index + 1}. {state.State}" : state.State;
            string[] cells = [name, DescribeStay(page, state, ifUnknown: "beyond the data"), DescribeExits(state)];
            return hasData ? [.. cells, Words.Rounded(Math.Round(state.Stays))] : cells;
        }

        string[] wordColumns = ["State", "Typical stay", "Leads to"];
        page.Body.AddTable(hasData ? [.. wordColumns, "Stays"] : wordColumns, page.States.Select(CellsOf), wordColumns.Length);
    }

    private static void AddTransitionTable(Page page, Answer<TransitionRow> transitions)
    {
        string[] CellsOf(TransitionRow row) =>
            [row.From, row.To, Words.Rounded(row.Count), page.Phrases.FinePercent(row.Mean, row.Lower, row.Upper)];

        IEnumerable<TransitionRow> commonest = transitions.OrderByDescending(row => row.Count).Take(MaxTransitionsListed);
        IEnumerable<TransitionRow> inOrderOfStates = commonest.OrderBy(row => page.ColourOf(row.From));
        page.Body.AddNumbers(["From", "To", "Moves seen", "Share"], inOrderOfStates.Select(CellsOf), wordColumns: 2);
    }

    private static string DescribeStay(Page page, StateSummary state, string ifUnknown)
    {
        if (state.Exits.Count == 0)
        {
            return "never left";
        }

        return state.TypicalStay is null ? ifUnknown : page.Phrases.Length(state.TypicalStay);
    }

    private static string DescribeExits(StateSummary state)
    {
        IEnumerable<string> named = state.Exits.Take(MaxExitsNamed).Select(exit => $"{exit.Next} ({Words.Percent(exit.Probability)})");
        string more = state.Exits.Count > MaxExitsNamed ? ", …" : "";
        return string.Join(", ", named) + more;
    }
}
