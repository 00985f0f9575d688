namespace Sojourn.Diagnostics;

/// <summary>
/// The kinds of error. Users see each name in lower case with hyphens, as docs/messages.md lists them, so a name that has
/// been released never changes.
/// </summary>
internal enum ErrorCode
{
    /// <summary>An option's value is out of range, or does not fit the data.</summary>
    InvalidOption,

    /// <summary>An option that the work needs was not given.</summary>
    MissingOption,

    /// <summary>Two options, or an option and the input, do not go together.</summary>
    ConflictingOptions,

    /// <summary>A state was named that the model does not have.</summary>
    UnknownState,

    /// <summary>A subject was named that the data do not have.</summary>
    UnknownSubject,

    /// <summary>A covariate was named that the model does not have.</summary>
    UnknownCovariate,

    /// <summary>A category was given that no stay had.</summary>
    UnknownLevel,

    /// <summary>A column or a sheet was named that the file does not have.</summary>
    UnknownColumn,

    /// <summary>A file is absent, locked, damaged or cut short.</summary>
    UnreadableFile,

    /// <summary>A file could not be written.</summary>
    UnwritableFile,

    /// <summary>An input is not a table of a kind that Sojourn reads.</summary>
    NotATable,

    /// <summary>A text file's encoding cannot be told.</summary>
    UnknownEncoding,

    /// <summary>The same file, subject or rows were given twice.</summary>
    DuplicateInput,

    /// <summary>The input has no usable rows.</summary>
    NoData,

    /// <summary>No column was found for a role.</summary>
    MissingColumn,

    /// <summary>Several columns fit a role.</summary>
    AmbiguousColumn,

    /// <summary>The header fits several layouts.</summary>
    AmbiguousLayout,

    /// <summary>A row does not have the shape of the table.</summary>
    MalformedRow,

    /// <summary>A cell or an argument does not hold what it must.</summary>
    InvalidValue,

    /// <summary>A date or a number can be read in more than one way.</summary>
    AmbiguousValue,

    /// <summary>A subject's rows contradict one another, or what a saved model holds.</summary>
    InconsistentHistory,

    /// <summary>The data show a transition that the options or the prior rule out.</summary>
    ForbiddenTransition,

    /// <summary>A covariate's values cannot be used.</summary>
    InvalidCovariate,

    /// <summary>A prior, a distribution or a known process is faulty.</summary>
    InvalidPrior,

    /// <summary>A model or prior file is not JSON, or a value in it is missing or wrong.</summary>
    InvalidJson,

    /// <summary>A model file was written by a later release.</summary>
    NewerFormat,

    /// <summary>Models or rows cannot be merged or continued.</summary>
    IncompatibleModels,

    /// <summary>This model cannot answer the question, or cannot be saved.</summary>
    NotApplicable,

    /// <summary>The question needs subjects, or their ids, and there are none.</summary>
    NoSubjects,

    /// <summary>No subject can be in the position that was given.</summary>
    ImpossibleStart,

    /// <summary>Two answers to be subtracted have different rows.</summary>
    MismatchedAnswers,

    /// <summary>There are too few rows for the work.</summary>
    TooLittleData,

    /// <summary>A size is beyond its limit, which usually means a mistake in the input.</summary>
    LimitExceeded,

    /// <summary>The work would take more than half of the machine's memory.</summary>
    NotEnoughMemory,
}
