namespace Sojourn;

public sealed partial class SemiMarkovModel
{
    /// <summary>The probability of each state at each step from 0 to the horizon.</summary>
    /// <param name="start">Where to start.</param>
    /// <param name="horizon">How far to look. By default one is chosen.</param>
    /// <param name="options">The band's level, the draws and the seed.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SojournException">The state or subject is unknown, or the work is too large.</exception>
    public Answer<ForecastRow> Forecast(Start? start = null, Duration? horizon = null, DrawOptions? options = null, CancellationToken cancellation = default)
    {
        options = DrawOptions.Checked(options);
        List<Note> notes = [];
        Origin origin = Starts.Resolve(this, start, notes, cancellation);
        return OccupancyQuestion.Answer(this, origin, Starts.Horizon(this, origin, horizon, notes), options, notes, cancellation);
    }

    /// <summary>Each state's typical stay and where it leads.</summary>
    public IReadOnlyList<StateSummary> Summarize() => [.. States.Select((_, state) => StayTables.Summary(this, state))];

    /// <summary>Where stays lead in the end.</summary>
    public Answer<TransitionRow> Transitions(DrawOptions? options = null, CancellationToken cancellation = default) =>
        StayTables.Transitions(this, DrawOptions.Checked(options), cancellation);

    /// <summary>How long stays last, by step up to the horizon or else to each state's longest stay.</summary>
    public Answer<HoldingRow> Holding(Duration? horizon = null, DrawOptions? options = null, CancellationToken cancellation = default) =>
        StayTables.Holding(this, horizon, DrawOptions.Checked(options), cancellation);

    /// <summary>The probability of having left by each exit, by step up to the horizon or else to each state's longest stay.</summary>
    public Answer<ExitRow> Exits(Duration? horizon = null, DrawOptions? options = null, CancellationToken cancellation = default) =>
        StayTables.Exits(this, horizon, DrawOptions.Checked(options), cancellation);
}
