using Sojourn.Checking;
using Sojourn.Diagnostics;
using Sojourn.Models;
using Sojourn.Processes;
using Sojourn.Questions;

namespace Sojourn;

// Every question throws a SojournException for a state or subject that is unknown, or for work that is too large.
public sealed partial class SemiMarkovModel
{
    /// <summary>The probability of each state at each step from 0 to the horizon.</summary>
    /// <param name="start">Where to start. By default a single history starts where it stands, and a cohort as its subjects did.</param>
    /// <param name="horizon">How far to look. By default one is chosen.</param>
    /// <param name="options">The band's level, the draws and the seed.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SojournException">The state or subject is unknown, or the work is too large.</exception>
    public Answer<ForecastRow> Forecast(
        Start? start = null,
        Duration? horizon = null,
        DrawOptions? options = null,
        CancellationToken cancellation = default
    ) => ForecastQuestion.Answer(new Query(Model, start, options, cancellation), horizon);

    /// <summary>
    /// The paper's estimate of <see cref="Forecast"/>, by counting reinforced paths. Of the options it uses the seed, the threads
    /// and the progress.
    /// </summary>
    public Answer<PathShareRow> ForecastByPaths(
        Start? start = null,
        Duration? horizon = null,
        int paths = 100_000,
        DrawOptions? options = null,
        CancellationToken cancellation = default
    ) => PathsQuestion.Shares(new Query(Model, start, options, cancellation), horizon, paths);

    /// <summary>The probability of having been in any of some states by each step.</summary>
    public Answer<ReachRow> Reach(
        IEnumerable<string> to,
        Start? start = null,
        Duration? horizon = null,
        DrawOptions? options = null,
        CancellationToken cancellation = default
    ) => ReachQuestion.Probabilities(new Query(Model, start, options, cancellation), to, horizon);

    /// <summary>The times by which any of some states has been reached with given probabilities; 0.5 gives the median time.</summary>
    public Answer<ReachQuantileRow> ReachQuantiles(
        IEnumerable<string> to,
        IEnumerable<double> quantiles,
        Start? start = null,
        Duration? horizon = null,
        DrawOptions? options = null,
        CancellationToken cancellation = default
    ) => ReachQuestion.Quantiles(new Query(Model, start, options, cancellation), to, [.. quantiles], horizon);

    /// <summary>The expected time in each state and visits to it up to the horizon and, if values are given, what they are worth.</summary>
    public Answer<TimeRow> TimeInStates(
        Start? start = null,
        Duration? horizon = null,
        Values? values = null,
        DrawOptions? options = null,
        CancellationToken cancellation = default
    ) => TimeQuestion.Answer(new Query(Model, start, options, cancellation), horizon, values);

    /// <summary>
    /// Reliability, availability, maintainability and both failure rates by step, and the mean times to failure and to repair.
    /// </summary>
    public Answer<QuantityRow> Reliability(
        IEnumerable<string> up,
        Start? start = null,
        Duration? horizon = null,
        DrawOptions? options = null,
        CancellationToken cancellation = default
    ) => ReliabilityQuestion.Answer(new Query(Model, start, options, cancellation), up, plannedStates: [], horizon);

    /// <summary>Long-run shares, mean stays and recurrence times; and, where the process can end, where and when it does.</summary>
    public Answer<QuantityRow> LongRun(Start? start = null, DrawOptions? options = null, CancellationToken cancellation = default) =>
        LongRunQuestion.Answer(Model, start, options, cancellation);

    /// <summary>How many of the open subjects will be in each state at each step.</summary>
    /// <param name="horizon">How far to look. By default one is chosen.</param>
    /// <param name="asOf">Time 0. By default the latest row for dated data, and otherwise each subject's own last row.</param>
    /// <param name="arrivals">The Poisson rate per unit of time at which new subjects enter each state.</param>
    /// <param name="options">The interval's level, the draws and the seed.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Answer<CensusRow> Census(
        Duration? horizon = null,
        Moment? asOf = null,
        IReadOnlyDictionary<string, double>? arrivals = null,
        DrawOptions? options = null,
        CancellationToken cancellation = default
    ) => Totals(new CensusOptions { Horizon = horizon, AsOf = asOf, Arrivals = arrivals }, options, cancellation);

    /// <summary>
    /// Asks a question of every open subject, as its answer is read. Subjects that stand alike share an answer. Several threads may
    /// read the answers at once.
    /// </summary>
    /// <param name="question">The question, such as <c>start => model.Forecast(start, 30)</c>.</param>
    /// <param name="asOf">Time 0, as for <see cref="Census"/>. For new subjects it is by default each one's own last row.</param>
    public Answer<(string Subject, Answer<TRow> Answer)> Each<TRow>(Func<Start, Answer<TRow>> question, Moment? asOf = null) =>
        AskEach(question, asOf, variantOf: null, needsOneDate: false, out _);

    /// <summary>
    /// Future paths, with times in steps. Each is made when it is asked for. From a prior or a posterior, each is its own
    /// reinforced process, and so holds the uncertainty of the hazards as well as chance.
    /// </summary>
    public Answer<RenewalPath<string>> Simulate(Start? start = null, Duration? horizon = null, int paths = 1, long seed = 1) =>
        PathsQuestion.Paths(new Query(Model, start, new DrawOptions { Seed = seed }, CancellationToken.None), horizon, paths);

    /// <summary>Tests whether the model suits its data: held-out scores beside simpler models, a backtest, and its assumptions.</summary>
    /// <exception cref="SojournException">The model does not hold its stays, as a saved one does not.</exception>
    public CheckResult Check(CheckOptions? check = null, DrawOptions? options = null, CancellationToken cancellation = default) =>
        Checker.Run(Model, ModelKinds.FitStationary, check ?? new(), DrawOptions.Checked(options), cancellation);

    /// <summary>Each state's typical stay and where it leads.</summary>
    public IReadOnlyList<StateSummary> Summarize() => Array.AsReadOnly(SummaryQuestion.Answer(Model.Stationary));

    /// <summary>Where stays lead in the end.</summary>
    public Answer<TransitionRow> Transitions(DrawOptions? options = null, CancellationToken cancellation = default) =>
        TransitionsQuestion.Answer(Model.Stationary, DrawOptions.Checked(options), cancellation);

    /// <summary>The log hazard ratio of each covariate and group on each transition.</summary>
    /// <exception cref="SojournException">The model has neither.</exception>
    public Answer<EffectRow> Effects(DrawOptions? options = null, CancellationToken cancellation = default)
    {
        DrawOptions checkedOptions = DrawOptions.Checked(options);
        ICovariates covariates = Model.Covariates
            ?? throw new SojournException(
                ErrorCode.NotApplicable,
                $"Effects need covariates or groups. Fit with {Option.Covariates} or {Option.By}."
            );
        return covariates.Effects(checkedOptions, cancellation);
    }

    /// <summary>How long stays last, by step up to the horizon or else to each state's longest stay.</summary>
    public Answer<HoldingRow> Holding(Duration? horizon = null, DrawOptions? options = null, CancellationToken cancellation = default) =>
        StayLengthQuestion.Holding(Model.Stationary, horizon, DrawOptions.Checked(options), cancellation);

    /// <summary>The probability of having left by each exit, by step up to the horizon or else to each state's longest stay.</summary>
    public Answer<ExitRow> Exits(Duration? horizon = null, DrawOptions? options = null, CancellationToken cancellation = default) =>
        StayLengthQuestion.Exits(Model.Stationary, horizon, DrawOptions.Checked(options), cancellation);

    /// <summary>The probability of each state, and of a change, at each step of the series that was fitted, or of a new one.</summary>
    /// <exception cref="SojournException">The model was not fitted to a series, or comes from a file.</exception>
    public Answer<DecodedRow> Decode(CancellationToken cancellation = default)
    {
        IDecoding decoding = Model.Decoding
            ?? throw new SojournException(
                ErrorCode.NotApplicable,
                $"Decoding needs the rows of a series. Give the data, with {Option.Observe:COLUMN} or {Option.Panel}, "
                    + $"or give rows to a saved model with {Option.New}."
            );
        return decoding.Rows(cancellation);
    }

    /// <summary>How each hidden state shows itself. Of the options it uses the level.</summary>
    /// <exception cref="SojournException">The model has no hidden states.</exception>
    public Answer<EmissionRow> Emissions(DrawOptions? options = null)
    {
        DrawOptions checkedOptions = DrawOptions.Checked(options);
        return RequireMeasurements().Parameters(checkedOptions);
    }

    /// <summary>The next observations, at each step from 1 to the horizon.</summary>
    /// <exception cref="SojournException">The model has no hidden states, or the start is unknown.</exception>
    public Answer<ObservationRow> Observations(
        Start? start = null,
        Duration? horizon = null,
        DrawOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        DrawOptions checkedOptions = DrawOptions.Checked(options);
        RequireUnchanged($"{Option.Hazard} and {Option.Length} do not apply to a forecast of observations. Forecast the states.");
        return ObservationsQuestion.Answer(Model, RequireMeasurements(), start, horizon, checkedOptions, cancellation);
    }

    private IMeasurements RequireMeasurements() =>
        Model.Measurements
        ?? throw new SojournException(
            ErrorCode.NotApplicable,
            $"This needs hidden states that show through observations. Fit them with {Option.Observe:COLUMN} and {Option.HiddenStates:K}."
        );
}
