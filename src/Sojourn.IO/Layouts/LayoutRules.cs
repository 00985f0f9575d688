using Sojourn.IO.Tables;

namespace Sojourn.IO.Layouts;

/// <summary>The rules by which a header shows its layout.</summary>
internal static class LayoutRules
{
    /// <summary>The names of <see cref="Role.Time"/> in these first tiers, such as "timestamp" and "date", can mean nothing else.</summary>
    private const int SureTiersOfTime = 2;

    /// <summary>The names of <see cref="Role.State"/> in these first tiers are whole names, and not last words.</summary>
    private const int PlainTiersOfState = 3;

    /// <summary>The first rule that applies decides, so each comes before the looser ones that its headers would also meet.</summary>
    private static readonly LayoutRule[] InOrder =
    [
        new(EndsInEvents, Layout.Stays),
        new(HasSeveralPairsAndNoOtherState, Layout.Pairs),
        new(CountsStaysOfNoSubject, Layout.Counts),
        new(UserNamedDuration, Layout.Stays),
        new(HasStatusOfEachTransition, Layout.Mstate),
        new(HasIntervalsWithoutRivalTime, Layout.Stays),
        new(HasIntervalsAndSureTime, Layout.Events, Layout.Stays),
        new(HasIntervals, Layout.Stays),
        new(HasTimedTransitions, Layout.Transitions),
        new(HasDurations, Layout.Stays),
        new(HasTimedStates, Layout.Events),
        new(HasOnlyStates, Layout.Sequence),
        new(HasPairsAndNoState, Layout.Pairs),
    ];

    /// <summary>The layouts that a header fits, of which there may be none.</summary>
    public static Layout[] Fitting(ColumnFinder finder)
    {
        var header = new HeaderClues(finder);
        return Array.Find(InOrder, rule => rule.Applies(header))?.Layouts ?? [];
    }

    public static bool EndsInEvents(HeaderClues header) => SurvivalRoles.Apply(header.Finder);

    /// <summary>A column such as os_status has the name of a state, but is none if it is in one of several pairs.</summary>
    public static bool HasSeveralPairsAndNoOtherState(HeaderClues header)
    {
        bool hasPlainState = header.Finder.Candidates(Role.State, PlainTiersOfState).Length > 0;
        if (hasPlainState || header.Has(Role.From) || header.IsGiven(Role.Time) || header.IsGiven(Role.Duration))
        {
            return false;
        }

        Column[] statuses = Array.ConvertAll(PairFinder.Evident(header.Finder), pair => pair.Status);
        return statuses.Length > 1 && !header.Finder.Candidates(Role.State).Except(statuses).Any();
    }

    public static bool HasPairsAndNoState(HeaderClues header) =>
        !header.Has(Role.State) && !header.Has(Role.From) && !header.IsGiven(Role.Time) && PairFinder.Evident(header.Finder).Length > 0;

    public static bool CountsStaysOfNoSubject(HeaderClues header) =>
        header.Has(Role.State, Role.Duration, Role.Count) && !header.Has(Role.Id);

    public static bool UserNamedDuration(HeaderClues header) => header.IsGiven(Role.Duration);

    public static bool HasStatusOfEachTransition(HeaderClues header)
    {
        if (!header.Has(Role.From, Role.To, Role.Start, Role.End, Role.Status))
        {
            return false;
        }

        // A column called status may also hold states, so some cell must read as yes or no.
        Column status = header.Finder.Candidates(Role.Status)[0];
        string[] cells = [.. header.Finder.Header.Values(status)];
        return header.IsGiven(Role.Status) || cells.Length == 0 || Array.Exists(cells, cell => MstateLayout.ParseStatus(cell) is not null);
    }

    /// <summary>
    /// Another column of times is no rival where the states are in from and to, the user named the start or end, or the starts need it
    /// for their dates.
    /// </summary>
    public static bool HasIntervalsWithoutRivalTime(HeaderClues header)
    {
        StayRoles stay = header.Stay;
        bool pointsToStays = stay.State == Role.From || header.IsGiven(stay.Start) || header.IsGiven(stay.End);
        return header.HasIntervals && (!header.HasSeparateTime || pointsToStays || header.StartsAreTimesOfDay());
    }

    public static bool HasIntervalsAndSureTime(HeaderClues header) =>
        header.HasIntervals && header.Finder.Candidates(Role.Time, SureTiersOfTime).Length > 0;

    /// <summary>A column that only may be a time, such as "updated_at", yields to a start and an end.</summary>
    public static bool HasIntervals(HeaderClues header) => header.HasIntervals;

    public static bool HasTimedTransitions(HeaderClues header) => header.Has(Role.From, Role.To, Role.Time) && !header.IsGiven(Role.State);

    /// <summary>Beside a column of times and no start, a duration is taken as a mere detail of each event.</summary>
    public static bool HasDurations(HeaderClues header) =>
        header.Has(header.Stay.State, Role.Duration)
        && (!header.HasSeparateTime || header.Has(header.Stay.Start))
        && !header.IsGiven(Role.Time);

    public static bool HasTimedStates(HeaderClues header) => header.Has(Role.State) && (header.Has(Role.Time) || header.Has(Role.Start));

    /// <summary>The only column of a table holds states, whatever it is called.</summary>
    public static bool HasOnlyStates(HeaderClues header) =>
        header.CountOtherColumns() == 1 && (header.Has(Role.State) || header.Finder.Header.NamedColumnCount == 1);
}
