using Sojourn.Diagnostics;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;

namespace Sojourn.IO.Layouts;

/// <summary>Warns where a column that was read as the state looks like the event indicator of survival data.</summary>
internal static class SurvivalSigns
{
    /// <summary>Codes for an event and for censoring are seldom more than these.</summary>
    private static readonly string[] UsualCodes = ["0", "1", "2", "3"];

    public static IEnumerable<Note> Notes(ColumnFinder finder, ColumnUses uses)
    {
        Column state = uses.ColumnOf(Role.State);
        bool isInDoubt = state.Exists && !finder.IsGiven(Role.State) && finder.Options.Event is null;
        if (!isInDoubt || uses.ColumnOf(Role.Next).Exists || uses.ColumnOf(Role.Event).Exists)
        {
            yield break;
        }

        Column time = uses.ColumnOf(Role.Time);
        Column id = uses.ColumnOf(Role.Id);
        bool hasStays = uses.ColumnOf(Role.End).Exists || uses.ColumnOf(Role.Duration).Exists;
        bool isCalledEvent = finder.Candidates(Role.Event, tiers: 1).Contains(state);
        bool hasNamesOfSurvival = isCalledEvent && finder.Header.Names.Contains("tstop", StringComparer.OrdinalIgnoreCase);
        if (!hasNamesOfSurvival && !HoldsEventCodes(finder, state))
        {
            yield break;
        }

        bool looksLikeEvents = hasStays
            ? isCalledEvent || NoRowFollowsAnEvent(finder.Header, id, state)
            : time.Exists && !id.Exists && RunBothWays(finder.Header.Values(time));
        if (looksLikeEvents)
        {
            Message length = hasStays ? Message.Empty : $", and the time with {Option.Duration}";
            yield return new Note(
                NoteCode.EventCodes,
                $"{finder.Header.Quoted(state)} was read as the state. If it says what happened at the end of the row, "
                    + $"name it with {Option.Event}{length}; if it is the state, name it with {Option.State}.",
                isWarning: true
            );
        }
    }

    /// <summary>Whether the numbers among some cells both rise and fall.</summary>
    public static bool RunBothWays(IEnumerable<string> cells)
    {
        double[] times = [.. cells.Select(cell => NumberText.Parse(cell, decimalComma: false)).OfType<double>()];
        int[] directions = [.. times.Zip(times.Skip(1), (before, after) => Math.Sign(after - before))];
        return directions.Contains(1) && directions.Contains(-1);
    }

    public static bool HoldsEventCodes(ColumnFinder finder, Column state)
    {
        var codes = new EventCodes(finder.Options);
        string[] cells = [.. finder.Header.Values(state).Where(cell => !codes.IsMissing(cell))];
        bool isNamedAsEvent = !finder.Candidates(Role.State, tiers: 1).Contains(state);
        return isNamedAsEvent && cells.Length > 0 && Array.TrueForAll(cells, IsUsualCode);
    }

    private static bool IsUsualCode(string cell) =>
        UsualCodes.Contains(YesOrNo.PlainCode(cell)) || YesOrNo.Parse(cell) is not null || YesOrNo.SaysCensored(cell);

    /// <summary>Without an id, the sign is instead that a value comes twice running, as the states of successive stays do not.</summary>
    private static bool NoRowFollowsAnEvent(Header header, Column id, Column state)
    {
        if (!id.Exists)
        {
            return header.Sample.Zip(header.Sample.Skip(1)).Any(pair => pair.First[state] == pair.Second[state]);
        }

        IEnumerable<SampleRow> followed = header.Sample.GroupBy(row => row[id]).SelectMany(rows => rows.SkipLast(1));
        return followed.All(row => YesOrNo.Parse(row[state]) == false);
    }
}
