using Sojourn.Processes;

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

    /// <summary>The paper's estimate of <see cref="Forecast"/>, by counting reinforced paths. Of the options it uses the seed and the threads.</summary>
    public Answer<PathShareRow> ForecastByPaths(
        Start? start = null, Duration? horizon = null, int paths = 100_000, DrawOptions? options = null, CancellationToken cancellation = default)
    {
        options = DrawOptions.Checked(options);
        List<Note> notes = [];
        Origin origin = Starts.Resolve(this, start, notes, cancellation);
        return PathQuestions.Shares(this, origin, Starts.Horizon(this, origin, horizon, notes), paths, options, notes, cancellation);
    }

    /// <summary>
    /// Future paths, with times in steps. Each is made when it is asked for. From a prior or a posterior, each is its own
    /// reinforced process, and so holds the uncertainty of the laws as well as chance.
    /// </summary>
    public Answer<RenewalPath<string>> Simulate(Start? start = null, Duration? horizon = null, int paths = 1, long seed = 1)
    {
        List<Note> notes = [];
        Origin origin = Starts.Resolve(this, start, notes, CancellationToken.None);
        return PathQuestions.Paths(this, origin, Starts.Horizon(this, origin, horizon, notes), paths, seed, notes);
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
