namespace Sojourn.Diagnostics;

/// <summary>
/// The kinds of note. Their names reach users as those of <see cref="ErrorCode"/> do, and never change.
/// </summary>
internal enum NoteCode
{
    /// <summary>The layout and the columns that were read.</summary>
    Layout,

    /// <summary>Which row was taken as the header, or that there is none.</summary>
    HeaderRow,

    /// <summary>Rows that repeat the header were passed over.</summary>
    RepeatedHeader,

    /// <summary>An empty row was passed over where it may be a missing step.</summary>
    BlankRow,

    /// <summary>A quote was read as an ordinary character.</summary>
    StrayQuote,

    /// <summary>The text was read in a code page that it does not declare.</summary>
    Encoding,

    /// <summary>Only one sheet of several was read.</summary>
    Sheet,

    /// <summary>The range of columns that hold steps or milestones.</summary>
    ColumnRange,

    /// <summary>All rows were taken as one history.</summary>
    NoIdColumn,

    /// <summary>How dates were read.</summary>
    DateFormat,

    /// <summary>Only some times give an offset from UTC.</summary>
    MixedOffsets,

    /// <summary>The unit in which lengths were read.</summary>
    DurationUnit,

    /// <summary>What was assumed about a file's format, such as its delimiter or the part of it that was read.</summary>
    FileFormat,

    /// <summary>A quoted cell holds lines that look like rows.</summary>
    QuotedRows,

    /// <summary>A column was passed over for a role that its name suggests.</summary>
    ColumnChoice,

    /// <summary>Rows were left out by a filter.</summary>
    RowsFiltered,

    /// <summary>Which codes of an event were taken as censoring.</summary>
    EventCodes,

    /// <summary>Start and complete rows were paired.</summary>
    Lifecycle,

    /// <summary>The weights look like amounts of money, and not like numbers of subjects.</summary>
    WeightsLikeAmounts,

    /// <summary>How local times were converted.</summary>
    TimeZone,

    /// <summary>Local times repeat or skip an hour.</summary>
    ClockChange,

    /// <summary>The rows were taken to run from the newest to the oldest.</summary>
    NewestFirst,

    /// <summary>Transitions at one time were put in the order in which they chain.</summary>
    TiesReordered,

    /// <summary>The times may be lengths of stay.</summary>
    LooksLikeDurations,

    /// <summary>An end date was taken as the stay's last day.</summary>
    InclusiveEnds,

    /// <summary>Short runs of missing states did not interrupt their stays.</summary>
    Bridged,

    /// <summary>Subjects were moved to the final state after their last rows.</summary>
    Finished,

    /// <summary>Stays end, and nothing says where they lead.</summary>
    EndsWithoutNext,

    /// <summary>Faulty rows were changed or cut.</summary>
    RowsRepaired,

    /// <summary>Faulty subjects or rows were left out.</summary>
    RowsLeftOut,

    /// <summary>The step that was chosen.</summary>
    StepChosen,

    /// <summary>Lengths were rounded to whole steps.</summary>
    StaysRounded,

    /// <summary>Stays of less than half a step were given one step.</summary>
    StaysRaised,

    /// <summary>Two states have nearly the same name.</summary>
    SimilarStates,

    /// <summary>Several spellings were read as one state.</summary>
    SpellingsMerged,

    /// <summary>Rows after the end of observation were left out.</summary>
    RowsAfterUntil,

    /// <summary>The state is missing on some rows.</summary>
    MissingStates,

    /// <summary>Observation was interrupted between some rows.</summary>
    Gaps,

    /// <summary>The rows may be panel data.</summary>
    LooksLikeVisits,

    /// <summary>The rows may record only changes, with no end of observation.</summary>
    LooksLikeChangeLog,

    /// <summary>A group or a covariate changes within a stay.</summary>
    CovariateChanges,

    /// <summary>New rows have no times, so rows sent again cannot be recognised.</summary>
    ContinuedWithoutTimes,

    /// <summary>Rows that the model already held were not counted again.</summary>
    RowsSentAgain,

    /// <summary>A saved model has no ids, so no row continues its subjects.</summary>
    SavedWithoutIds,

    /// <summary>States that were never left were taken as absorbing.</summary>
    AssumedAbsorbing,

    /// <summary>Which transitions were taken as possible.</summary>
    AssumedTransitions,

    /// <summary>The prior has a state that nothing leads to.</summary>
    UnusedPriorState,

    /// <summary>No stay of known length ended in a state.</summary>
    NoEndedStays,

    /// <summary>Where a stay leads was found to depend on its length.</summary>
    ExitsByDuration,

    /// <summary>Transitions after an unknown start only mark their exits as possible.</summary>
    UntimedTransitions,

    /// <summary>A stay did what the prior's distribution rules out.</summary>
    PriorContradicted,

    /// <summary>Many stays end at one step, and the fit keeps that.</summary>
    Deadline,

    /// <summary>Many stays end at one step, and the fit smooths that away.</summary>
    DeadlineBlurred,

    /// <summary>A covariate's missing values were taken as its average.</summary>
    MissingCovariate,

    /// <summary>A covariate has a value far from all others.</summary>
    OutlyingCovariate,

    /// <summary>A covariate that never varies was left out.</summary>
    ConstantCovariate,

    /// <summary>A covariate follows from the others.</summary>
    CollinearCovariates,

    /// <summary>Events have covariates, and the options name none of them.</summary>
    UnusedCovariates,

    /// <summary>None or all of a transition's events are at one level.</summary>
    SeparatedLevel,

    /// <summary>The posterior of the effects was hard to sample.</summary>
    RoughPosterior,

    /// <summary>The step is long beside the stays.</summary>
    CoarseStep,

    /// <summary>Which terms of the context a fit has kept, or could not offer.</summary>
    ContextUsed,

    /// <summary>The weekday, the subject's age or its past clearly matters, and the model leaves it out.</summary>
    ContextMatters,

    /// <summary>A series or a scenario does not cover the times or the values of the data.</summary>
    SeriesRange,

    /// <summary>A group was given that the data do not have.</summary>
    UnseenGroup,

    /// <summary>A covariate was given a value outside the data.</summary>
    Extrapolation,

    /// <summary>Rows of a series were moved to leave a step for each.</summary>
    RowsMoved,

    /// <summary>How well the sampler's chains agree.</summary>
    Convergence,

    /// <summary>The visits cannot tell the shape of a stay's distribution.</summary>
    UnknownShape,

    /// <summary>New rows continue a subject whose earlier rows the model does not hold.</summary>
    EarlierRowsMissing,

    /// <summary>A saved model does not hold how its first stays of unknown start ended.</summary>
    FirstStaysMissing,

    /// <summary>The number of regimes.</summary>
    Regimes,

    /// <summary>The number of hidden states that scores best.</summary>
    HiddenStateCount,

    /// <summary>Where a question starts, and what time 0 is.</summary>
    Start,

    /// <summary>Subjects last seen before time 0 were carried to it by the model.</summary>
    CarriedForward,

    /// <summary>How a column of each subject's own times was read.</summary>
    TimeColumn,

    /// <summary>Some open subjects have no amount, and count as nothing in a total.</summary>
    MissingAmounts,

    /// <summary>What was learned of arrivals: their present rate, and what they vary with.</summary>
    ArrivalsLearned,

    /// <summary>The covariates over which an answer is averaged.</summary>
    Averaged,

    /// <summary>A length of time that was given was rounded to whole steps.</summary>
    LengthRounded,

    /// <summary>The horizon that was chosen.</summary>
    HorizonChosen,

    /// <summary>A costly question took fewer draws than usual.</summary>
    FewerDraws,

    /// <summary>Part of an answer lies beyond the longest stay seen, and rests on the prior.</summary>
    BeyondData,

    /// <summary>A quantile lies beyond the horizon.</summary>
    BeyondHorizon,

    /// <summary>No possible transition leads to the states asked about.</summary>
    Unreachable,

    /// <summary>An expected time has no posterior mean.</summary>
    NoPosteriorMean,

    /// <summary>What the figures of an answer refer to, such as their unit.</summary>
    Meaning,

    /// <summary>A verdict of the check, beside a table of scores.</summary>
    Verdict,
}
