using Sojourn.Diagnostics;
using Sojourn.Models;
using Sojourn.Questions;

namespace Sojourn;

// Totals over subjects, and the questions that lead to a decision.
public sealed partial class SemiMarkovModel
{
    /// <summary>
    /// A <see cref="Census"/> with all its options: sums of states, amounts, entries, arrivals and the chance of a limit.
    /// </summary>
    /// <param name="census">What to count.</param>
    /// <param name="options">The interval's level, the draws and the seed.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SojournException">A state is unknown, nobody is left to count, or a subject has no amount.</exception>
    public Answer<CensusRow> Totals(CensusOptions census, DrawOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(census);
        return CensusQuestion.Answer(Model, census, options, cancellation);
    }

    /// <summary>Where the subjects that are now in each state will be at the horizon.</summary>
    /// <param name="horizon">How far to look. By default one is chosen.</param>
    /// <param name="elapsed">
    /// The time already spent in the state. By default each open subject has its own, and a state that has none starts afresh.
    /// </param>
    /// <param name="options">The band's level, the draws and the seed.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Answer<MatrixRow> Matrix(
        Duration? horizon = null,
        Duration? elapsed = null,
        DrawOptions? options = null,
        CancellationToken cancellation = default
    ) => MatrixQuestion.Answer(Model, horizon, elapsed, options, cancellation);

    /// <summary>The long-run cost per unit of time if stays in a state are ended on purpose at each age, and if they never are.</summary>
    /// <exception cref="SojournException">The model has context, or the process does not come back to the state.</exception>
    public Answer<PolicyRow> Policy(PolicyOptions policy, DrawOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(policy);
        return PolicyQuestion.Answer(Model, policy, ModelKinds.FitStationary, options, cancellation);
    }

    /// <summary>As <see cref="Reliability"/>, where some states are planned stops: they are downtime, but not failures.</summary>
    public Answer<QuantityRow> ReliabilityWithPlannedStops(
        IEnumerable<string> up,
        IEnumerable<string> planned,
        Start? start = null,
        Duration? horizon = null,
        DrawOptions? options = null,
        CancellationToken cancellation = default
    ) => ReliabilityQuestion.Answer(new Query(Model, start, options, cancellation), up, [.. planned], horizon);

    /// <summary>
    /// The model under a what-if. Every question about the future then uses the same draws as it does of this model, so
    /// <see cref="Answer{TRow}.Minus"/> gives the change with its band. The tables of what was learned stay as they are.
    /// </summary>
    /// <exception cref="SojournException">The model has no such state or transition, or a factor is out of range.</exception>
    public SemiMarkovModel Changed(Changes changes)
    {
        ArgumentNullException.ThrowIfNull(changes);
        return new SemiMarkovModel(Model.Changed(WhatIfs.Resolve(Model, changes)));
    }

    /// <summary>Another view of the same fit, which keeps this one's what-if.</summary>
    private SemiMarkovModel View(Model view) => new(Model.Changes is null ? view : view.Changed(Model.Changes));

    private void RequireUnchanged(Message otherwise)
    {
        if (Model.Changes is not null)
        {
            throw new SojournException(ErrorCode.NotApplicable, otherwise);
        }
    }
}
