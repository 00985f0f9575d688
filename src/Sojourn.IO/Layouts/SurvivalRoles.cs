using Sojourn.IO.Tables;

namespace Sojourn.IO.Layouts;

/// <summary>The roles under which <see cref="SurvivalLayout"/> looks for its columns.</summary>
/// <param name="Event">What happened at the end of the row.</param>
/// <param name="State">The state during the row, which a table need not have.</param>
/// <param name="Start">When the row begins, or null if it gives only a length.</param>
/// <param name="End">When the row ends or, where <see cref="GivesLengths"/>, its length.</param>
/// <param name="CountsFromZero">Whether subjects are at risk from time 0, so that a later first start is a delayed entry.</param>
internal sealed record SurvivalRoles(Role Event, Role State, Role? Start, Role End, bool CountsFromZero = false)
{
    // The columns that Stata's stset adds.
    private const string StataStart = "_t0";
    private const string StataEnd = "_t";
    private const string StataEvent = "_d";
    private const string StataUse = "_st";

    /// <summary>Beside an event, a column called status, stage or grade is seldom the state, so fewer names count.</summary>
    private static readonly Role StateBeforeEvent = Role.State with
    {
        Tiers = ["istate", "cstate currentstate initialstate startstate fromstate statefrom", "state from"],
        FurtherTiers = [],
    };

    private static readonly Role FollowUp = Role.Time with { Tiers = ["futime survtime survivaltime followup tenure"], FurtherTiers = [] };

    public bool GivesLengths => Start is null || End == Role.Duration;

    /// <summary>Whether a table's rows end in events, because the user says so or its header is that of R's survival or of Stata.</summary>
    public static bool Apply(ColumnFinder finder)
    {
        if (finder.IsGiven(Role.Event))
        {
            return true;
        }

        bool saysOtherwise = finder.Options.Event is not null || finder.IsGiven(Role.Time) || finder.IsGiven(Role.Next);
        return !saysOtherwise && (IsOfStata(finder) || IsOfSurvivalPackage(finder));
    }

    public static SurvivalRoles Of(ColumnFinder finder)
    {
        if (IsOfStata(finder))
        {
            Role state = StateBeforeEvent with { Tiers = ["istate"] };
            Role outcome = finder.IsGiven(Role.Event) ? Role.Event : Role.Event.NamedAs(StataEvent);
            return new SurvivalRoles(outcome, state, Role.Start.NamedAs(StataStart), Role.End.NamedAs(StataEnd), CountsFromZero: true);
        }

        Role before = finder.IsGiven(Role.From) ? Role.From : StateBeforeEvent;
        var lengths = new SurvivalRoles(Role.Event, before, Start: null, LengthRole(finder));
        bool lacksEnd = !finder.Has(Role.End) && !finder.IsGiven(Role.Time);
        if (finder.IsGiven(Role.Start) && (finder.IsGiven(Role.Duration) || (lacksEnd && finder.Has(Role.Duration))))
        {
            return lengths with { Start = Role.Start, End = Role.Duration };
        }

        if (finder.IsGiven(Role.Duration))
        {
            return lengths;
        }

        // An entry that is not beside a length is the start of a row, on a clock that began when the subject came to be at risk.
        bool startIsEntry = !finder.IsGiven(Role.Start) || finder.Find(Role.Start) == finder.Find(Role.Entry);
        if (finder.IsGiven(Role.Entry) && finder.Has(Role.End) && startIsEntry)
        {
            return lengths with { Start = Role.Entry, End = Role.End, CountsFromZero = true };
        }

        Role start = !finder.Has(Role.Start) && finder.Has(Role.EntryTime) ? Role.EntryTime : Role.Start;
        if (finder.IsGiven(Role.Start) || (finder.Has(start, Role.End) && !finder.IsGiven(Role.Time)))
        {
            return lengths with { Start = start, End = finder.IsGiven(Role.Time) ? Role.Time : Role.End };
        }

        return lengths;
    }

    /// <summary>The column in which Stata marks with 0 the rows that it leaves out, if there is one.</summary>
    public static Column StataUseIn(ColumnFinder finder) =>
        IsOfStata(finder) ? new Column(finder.Header.Names.ToList().IndexOf(StataUse)) : Column.None;

    private static Role LengthRole(ColumnFinder finder)
    {
        Role[] roles = [Role.Duration, FollowUp, Role.Time, Role.End];
        Role? given = Array.Find([Role.Duration, Role.Time, Role.End], finder.IsGiven);
        return given ?? Array.Find(roles, role => finder.Has(role)) ?? Role.Duration;
    }

    private static bool IsOfStata(ColumnFinder finder)
    {
        IReadOnlyList<string> names = finder.Header.Names;
        ReadOptions options = finder.Options;
        bool namesOtherTimes = options.Start is not (null or StataStart) || options.End is not (null or StataEnd);
        bool hasColumns = names.Contains(StataStart) && names.Contains(StataEnd) && names.Contains(StataEvent);
        return hasColumns && !namesOtherTimes && !finder.IsGiven(Role.Duration) && !finder.IsGiven(Role.Time);
    }

    /// <summary>A column called event often holds states, so it takes an istate beside it, or the word for censoring in it.</summary>
    private static bool IsOfSurvivalPackage(ColumnFinder finder)
    {
        if (!finder.Has(Role.Start, Role.End, Role.Event) || finder.Has(Role.Next) || finder.Has(Role.To))
        {
            return false;
        }

        bool hasInitialState = finder.Header.Names.Contains("istate", StringComparer.OrdinalIgnoreCase);
        return hasInitialState || finder.Candidates(Role.Event, tiers: 1).SelectMany(finder.Header.Values).Any(YesOrNo.SaysCensored);
    }
}
