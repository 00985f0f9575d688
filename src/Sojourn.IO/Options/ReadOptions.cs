using Sojourn.IO.Options;

namespace Sojourn.IO;

/// <summary>How a table is read. What is left out is detected, and a note says what was assumed.</summary>
public sealed record ReadOptions : HistoryOptions
{
    /// <summary>Options that leave everything to be detected.</summary>
    public ReadOptions() { }

    internal ReadOptions(HistoryOptions rules)
        : base(rules) { }

    /// <summary>What a row is.</summary>
    public Layout? Layout { get; init; }

    /// <summary>The column that tells subjects apart. Empty says that there is none.</summary>
    public string? Id { get; init; }

    /// <summary>The column of times.</summary>
    public string? Time { get; init; }

    /// <summary>The column of states.</summary>
    public string? State { get; init; }

    /// <summary>The column of states left.</summary>
    public string? FromColumn { get; init; }

    /// <summary>The column of states entered.</summary>
    public string? ToColumn { get; init; }

    /// <summary>The column of times at which stays begin.</summary>
    public string? Start { get; init; }

    /// <summary>The column of times at which stays, or observation, end.</summary>
    public string? End { get; init; }

    /// <summary>The column of lengths of stay.</summary>
    public string? Duration { get; init; }

    /// <summary>The column of states that follow stays.</summary>
    public string? Next { get; init; }

    /// <summary>The column of stays' ages when first seen.</summary>
    public string? Entry { get; init; }

    /// <summary>The column that says whether a possible transition happened.</summary>
    public string? Status { get; init; }

    /// <summary>The column of subjects' weights. A subject of weight 3 counts as three like subjects.</summary>
    public string? Weight { get; init; }

    /// <summary>How dates are written: dmy, mdy, ymd, excel, unix, unix-ms, number, or a pattern of .NET or strftime.</summary>
    public string? DateFormat { get; init; }

    /// <summary>A workbook's sheet, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    // The members marked "new" shipped in this type. Their values live in the base, where events can use them too.

    /// <inheritdoc cref="HistoryOptions.By"/>
    public new string? By
    {
        get => base.By;
        init => base.By = value;
    }

    /// <inheritdoc cref="HistoryOptions.Covariates"/>
    public new IReadOnlyList<string> Covariates
    {
        get => base.Covariates;
        init => base.Covariates = value;
    }

    /// <summary>The columns of measurements that <c>SeriesReader</c> reads.</summary>
    public IReadOnlyList<string> Observe { get; init; } = [];

    /// <summary>The covariates, or the observed column, whose values are names of categories even if they are numbers.</summary>
    public new IReadOnlyList<string> Categorical
    {
        get => base.Categorical;
        init => base.Categorical = value;
    }

    /// <summary>The range of columns that hold a subject's steps or milestones.</summary>
    public (string First, string Last)? Columns { get; init; }

    /// <summary>
    /// For interval-censored rows, which <c>SeriesReader</c> reads: the columns of the last time without the event and of the first
    /// time with it.
    /// </summary>
    public (string Left, string Right)? Interval { get; init; }

    /// <summary>The character between cells.</summary>
    public char? Delimiter { get; init; }

    /// <summary>Whether the decimal mark is a comma, where the numbers themselves do not settle it.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>The name of a text file's encoding, where it is not Unicode or Western.</summary>
    public string? Encoding { get; init; }

    /// <summary>The column that says what happened at the end of a row: a code, or the name of the next state.</summary>
    public string? Event { get; init; }

    /// <summary>The column that says whether a row starts or completes its activity. Empty says that there is none.</summary>
    public string? Lifecycle { get; init; }

    /// <summary>Only the rows that pass all of these are read.</summary>
    public IReadOnlyList<RowFilter> Where { get; init; } = [];

    /// <summary>Whether the first row is data. The columns are then named 1, 2, 3 and so on.</summary>
    public bool NoHeader { get; init; }

    /// <summary>Receives the share of each file that has been read.</summary>
    public new IProgress<double>? Progress
    {
        get => base.Progress;
        init => base.Progress = value;
    }

    /// <summary>Where set, a table without times or states lists new subjects that stand there.</summary>
    internal FirstRow? FirstRow { get; init; }

    /// <summary>The wide columns that earlier rows had, by which a table sent again is recognised.</summary>
    internal IReadOnlyList<string> StepsRead { get; init; } = [];
}
