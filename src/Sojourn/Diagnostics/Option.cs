namespace Sojourn.Diagnostics;

/// <summary>
/// Something that a user sets, as a message refers to it. The library calls it by its name in C# (<see cref="OptionNames"/>),
/// and the command by its flag.
/// </summary>
internal enum Option
{
    // Reading a table.
    Layout,
    Id,
    Time,
    State,
    FromColumn,
    ToColumn,
    Start,
    End,
    Duration,
    Next,
    Entry,
    Status,
    Weight,
    Columns,
    By,
    Covariates,
    Categorical,
    Observe,
    DateFormat,
    Sheet,
    Delimiter,
    DecimalComma,
    Encoding,

    // Turning rows into stays.
    Step,
    UnitName,
    Until,
    MaxGap,
    FirstStayUnknown,
    UnderWay,
    Missing,
    CaseSensitive,
    HalfLife,

    // Fitting and saving.
    Prior,
    Absorbing,
    Allow,
    Exits,
    Threads,
    WithSubjects,

    // Hidden states and visits.
    HiddenStates,
    ScoredStates,
    Changepoints,
    Panel,
    Exact,
    Emission,
    Chains,
    Sweeps,

    // Questions.
    From,
    Elapsed,
    Subject,
    Each,
    Given,
    Horizon,
    AsOf,
    To,
    Quantiles,
    Up,
    Values,
    Discount,
    Arrivals,
    Paths,
    Cutoff,
    CheckHorizon,
    Level,
    Draws,
}
