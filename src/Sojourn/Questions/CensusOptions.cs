namespace Sojourn;

/// <summary>What a census counts, and who arrives meanwhile. The options can be combined freely.</summary>
public sealed record CensusOptions
{
    /// <summary>How far to look. By default a horizon is chosen.</summary>
    public Duration? Horizon { get; init; }

    /// <summary>Time 0. By default the latest row for dated data, and otherwise each subject's own last row.</summary>
    public Moment? AsOf { get; init; }

    /// <summary>States that are counted together, in one row per time with the state <c>total</c>. By default each has its own.</summary>
    public IReadOnlyList<string> Sum { get; init; } = [];

    /// <summary>Whether to count the subjects present, or the entries since time 0.</summary>
    public CensusCount Count { get; init; }

    /// <summary>What each subject counts as, such as its balance, by its id. Every open subject needs one. By default 1.</summary>
    public IReadOnlyDictionary<string, double>? Amounts { get; init; }

    /// <summary>The figure whose chance of being exceeded is given in <see cref="CensusRow.ProbabilityAbove"/>.</summary>
    public double? Above { get; init; }

    /// <summary>The same figure as a share of the number or the amount that is open at time 0, such as 0.85.</summary>
    public double? AboveShare { get; init; }

    /// <summary>The Poisson rate per unit of time at which new subjects enter each state.</summary>
    public IReadOnlyDictionary<string, double>? Arrivals { get; init; }

    /// <summary>Rates of arrival that change with time, in place of constant ones.</summary>
    public IReadOnlyList<ArrivalRate> ArrivalSchedule { get; init; } = [];

    /// <summary>
    /// Whether arrivals are learned from when and where the data's subjects began, with their calendar, drift and uncertainty. The model
    /// must hold its stays, as a saved one without context does not.
    /// </summary>
    public bool LearnArrivals { get; init; }

    /// <summary>
    /// Whether each subject keeps random numbers of its own. Set it for two answers that are to be subtracted, so that a subject has the
    /// same luck in both. The work then grows with the number of subjects.
    /// </summary>
    public bool Paired { get; init; }

    /// <summary>The tracked column whose latest value each subject counts as, in place of <see cref="Amounts"/>.</summary>
    internal string? AmountColumn { get; init; }

    internal bool HasAmounts => Amounts is not null || AmountColumn is not null;
}

/// <summary>One row of a schedule of arrivals. A state has none before its first row.</summary>
/// <param name="Time">A date, or a time from time 0. The rate acts on that step, and holds until the state's next row.</param>
/// <param name="State">The state that new subjects enter.</param>
/// <param name="Rate">Their Poisson rate per unit of time.</param>
public sealed record ArrivalRate(Moment Time, string State, double Rate);

/// <summary>What a census counts in each state.</summary>
public enum CensusCount
{
    /// <summary>The subjects that are there at each time.</summary>
    Present,

    /// <summary>The entries to it after time 0 and up to each time, arrivals included.</summary>
    Entries,
}
