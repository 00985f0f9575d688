using Sojourn.Diagnostics;

namespace Sojourn.IO.Layouts;

/// <summary>The roles under which the stays layout looks for its columns. What some names mean depends on the others.</summary>
internal sealed record StayRoles(Role State, Role Next, Role Start, Role End)
{
    public static StayRoles Of(ColumnFinder finder)
    {
        bool hasFromAndTo = finder.Has(Role.From) && finder.Has(Role.To);
        bool hasUsualTimes = finder.Has(Role.Start) || finder.Has(Role.Duration);
        bool hasEntryAndExit = !hasUsualTimes && finder.Has(Role.EntryTime) && finder.Has(Role.End);

        // Columns called from and to hold times where nothing else does and there is a state besides.
        if (hasFromAndTo && !hasUsualTimes && !hasEntryAndExit && finder.Has(Role.State))
        {
            return new StayRoles(Role.State, Role.Next, Start: Role.From, End: Role.To);
        }

        // Otherwise they hold the state and the next one.
        return new StayRoles(
            State: hasFromAndTo && !finder.IsGiven(Role.State) ? Role.From : Role.State,
            Next: hasFromAndTo && !finder.IsGiven(Role.Next) ? Role.To : Role.Next,
            Start: hasEntryAndExit ? Role.EntryTime : Role.Start,
            Role.End
        );
    }

    public static void RefuseEndWithDuration(ColumnFinder finder)
    {
        if (finder.IsGiven(Role.End) && finder.IsGiven(Role.Duration))
        {
            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"{Option.End} and {Option.Duration} each say when a stay ends. Give only one of them; {Option.End} needs {Option.Start}."
            );
        }
    }
}
