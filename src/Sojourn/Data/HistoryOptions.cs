using Sojourn.Data;
using Sojourn.Diagnostics;

namespace Sojourn;

/// <summary>How rows become stays. docs/data.md gives the rules.</summary>
public record HistoryOptions
{
    /// <summary>The length of one step. By default one is chosen, and a note says which.</summary>
    public Duration? Step { get; init; }

    /// <summary>What one unit of numeric time is called in charts and messages, such as "day". A column so named says it too.</summary>
    public string? UnitName { get; init; }

    /// <summary>When observation ended, for logs that record only changes. Later rows are left out.</summary>
    public Moment? Until { get; init; }

    /// <summary>The longest silence across which a stay is taken to have gone on.</summary>
    public Duration? MaxGap { get; init; }

    /// <summary>Whether each subject's first stay began at an unknown time before its first row.</summary>
    public bool FirstStayUnknown { get; init; }

    /// <summary>When the data begin. A first stay seen by then has an unknown start, and one seen later starts at its first row.</summary>
    public Moment? UnderWay { get; init; }

    /// <summary>The spellings of a missing state besides the empty one. By default NA, N/A, NaN, null and the like.</summary>
    public IReadOnlyList<string>? Missing { get; init; }

    /// <summary>Whether state names that differ only in case are different states.</summary>
    public bool CaseSensitive { get; init; }

    /// <summary>For a process that drifts: a stay that began this long before the latest row counts half.</summary>
    public Duration? HalfLife { get; init; }

    /// <summary>Whether to keep <see cref="Histories.Stays"/>. Without them, memory grows with subjects and not with rows.</summary>
    public bool KeepStays { get; init; } = true;

    /// <summary>
    /// The values of a state, a next state or an event that mean that observation ends there. By default only events have any:
    /// 0, false, cens, censor and censored.
    /// </summary>
    public IReadOnlyList<string>? Censored { get; init; }

    /// <summary>Says that histories are complete: after its last row, or that row's end, a subject enters this absorbing state.</summary>
    public string? Finish { get; init; }

    /// <summary>A state that is missing for at most this long, between two rows of the same state, does not interrupt the stay.</summary>
    public Duration? Bridge { get; init; }

    /// <summary>The zone of times without an offset, and of the calendar, such as "Europe/Berlin". By default UTC.</summary>
    public string? TimeZone { get; init; }

    /// <summary>What is done about faulty rows. A saved model does not remember it.</summary>
    public BadRows BadRows { get; init; }

    /// <summary>
    /// For <see cref="BadRows"/>, the states that no row may leave. Give the same ones as in <see cref="FitOptions.Absorbing"/>.
    /// </summary>
    public IReadOnlyList<string> Absorbing { get; init; } = [];

    /// <summary>The column of groups, each of which gets its own distribution, drawn toward one that all share.</summary>
    public string? By { get; init; }

    /// <summary>The columns that shift the hazard of each transition. A stay keeps the values with which it began.</summary>
    public IReadOnlyList<string> Covariates { get; init; } = [];

    /// <summary>Covariates that are read at every row, and act from that time on. Forecasts hold their latest values.</summary>
    public IReadOnlyList<string> Varying { get; init; } = [];

    /// <summary>The column from which a subject's clock runs: a date, or its age at its first row. By default that row.</summary>
    public string? Origin { get; init; }

    /// <summary>The hours in which time counts, such as "Mon-Fri 09:00-17:00". By default all time does.</summary>
    public string? WorkingHours { get; init; }

    /// <summary>The dates that are not working days. With <see cref="WorkingHours"/> they do not count; without, they are a term.</summary>
    public IReadOnlyList<DateOnly> Holidays { get; init; } = [];

    /// <summary>The covariates whose values are names of categories even if they are numbers.</summary>
    public IReadOnlyList<string> Categorical { get; init; } = [];

    /// <summary>Receives the share of the rows that has been read. It starts again if the rows must be read again.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Whether an interval's end is its last day. Reading finds that out, and later rows are read in the same way.</summary>
    internal bool HasInclusiveEnds { get; init; }

    /// <summary>Whether each row was numbered as a subject, so that the same number in another model is another subject.</summary>
    internal bool HasNumberedSubjects { get; init; }

    /// <summary>Whether these options have a part only in a model with context.</summary>
    internal bool NeedContext => Varying.Count > 0 || Origin is not null || CountedHolidays.Count > 0;

    /// <summary>The holidays on which time passes, and which may therefore have hazards of their own.</summary>
    internal IReadOnlyList<DateOnly> CountedHolidays => WorkingHours is null ? Holidays : [];

    /// <summary>Columns that a question needs of each subject, such as its deadline. A saved model does not remember them.</summary>
    internal IReadOnlyList<(string Name, Option NamedBy)> Asked { get; init; } = [];

    /// <summary>Where the rows are of new subjects for a fitted model, the states and the values that it can answer for.</summary>
    internal IKnownNames? KnownNames { get; init; }

    /// <summary>The columns that are read at every row, so that their changes are kept. The varying covariates come first.</summary>
    internal (string Name, Option NamedBy)[] TrackedColumns()
    {
        List<(string Name, Option NamedBy)> columns = [.. Varying.Select(name => (name, Option.Varying))];
        if (Origin is not null)
        {
            columns.Add((Origin, Option.Origin));
        }

        return [.. columns.Concat(Asked).DistinctBy(column => column.Name)];
    }
}
