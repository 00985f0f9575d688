using Sojourn.IO.Cells;
using Sojourn.IO.Tables;

namespace Sojourn.IO.Layouts;

/// <summary>The facts about a header by which the <see cref="LayoutRules"/> go.</summary>
internal sealed class HeaderClues
{
    public HeaderClues(ColumnFinder finder)
    {
        Finder = finder;
        Stay = StayRoles.Of(finder);
        HasIntervals = Has(Stay.State, Stay.Start, Stay.End) && !finder.IsGiven(Role.Time);
        Column[] startsAndEnds = [.. finder.Candidates(Stay.Start), .. finder.Candidates(Stay.End)];
        HasSeparateTime = Array.Exists(finder.Candidates(Role.Time), column => !startsAndEnds.Contains(column));
    }

    public ColumnFinder Finder { get; }

    /// <summary>The roles that the columns would have in the stays layout.</summary>
    public StayRoles Stay { get; }

    /// <summary>Whether there is a state with a start and an end, and the user has not named a column of times instead.</summary>
    public bool HasIntervals { get; }

    /// <summary>Whether some column of times is neither a stay's start nor its end.</summary>
    public bool HasSeparateTime { get; }

    /// <summary>Whether each of the roles has a column.</summary>
    public bool Has(params Role[] roles) => Finder.Has(roles);

    /// <inheritdoc cref="ColumnFinder.IsGiven"/>
    public bool IsGiven(Role role) => Finder.IsGiven(role);

    public bool StartsAreTimesOfDay() =>
        Finder.Candidates(Stay.Start) is [Column start]
        && TimeOfDayColumn.Of(Finder.Header, start, new TimeFormat(Finder.Options.DateFormat)) is { NeedsDateToTell: false };

    /// <summary>The number of named columns besides the id, the weight, the group and the covariates.</summary>
    public int CountOtherColumns()
    {
        ReadOptions options = Finder.Options;
        bool[] arePresent = [Has(Role.Id), IsGiven(Role.Weight), options.By is not null];
        int aboutSubject = arePresent.Count(isPresent => isPresent) + options.Covariates.Count;
        return Finder.Header.NamedColumnCount - aboutSubject;
    }
}
