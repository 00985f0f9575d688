using Sojourn.Diagnostics;
using Sojourn.Models;

namespace Sojourn;

// What applies where hazards depend on the calendar, on the subject's age and past, or on covariates that change.
public sealed partial class SemiMarkovModel
{
    /// <inheritdoc cref="Model.Stationary"/>
    internal SemiMarkovModel Stationary => Traits.IsStationary ? this : new SemiMarkovModel(Model.Stationary);

    /// <summary>The model under future values of its series or of its varying covariates. The last of each carries on.</summary>
    /// <exception cref="SojournException">The model has no such column, or a value does not fit it.</exception>
    public SemiMarkovModel Under(IEnumerable<TimedValues> scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        IContext context = RequireContext(
            $"{Option.Scenario} needs a model with {Option.Series} or {Option.Varying}, and this one has neither."
        );
        return View(context.Under([.. scenario]));
    }

    /// <summary>The model in which a subject without a history starts at this time, and not at the latest time of the data.</summary>
    /// <exception cref="SojournException">The model has no context, so that the time would make no difference.</exception>
    public SemiMarkovModel AsOf(Moment time)
    {
        IContext context = RequireContext($"Without {Option.Context}, a new subject's future does not depend on when it starts.");
        return View(context.AsOf(Grid.ToRaw(time, Option.AsOf)));
    }

    /// <summary>The log hazard ratio of each term of the context that a transition uses, at that term's values.</summary>
    /// <exception cref="SojournException">The model has no context.</exception>
    public Answer<ContextRow> ContextEffects(DrawOptions? options = null, CancellationToken cancellation = default)
    {
        DrawOptions checkedOptions = DrawOptions.Checked(options);
        IContext context = RequireContext($"This model has no context. Fit it with {Option.Context.Set(ContextTerms.Auto)}.");
        return context.Terms(checkedOptions, cancellation);
    }

    /// <inheritdoc cref="ModelKinds.NeedsStays"/>
    internal static bool NeedsStays(HistoryOptions reading, FitOptions options) => ModelKinds.NeedsStays(reading, options);

    private IContext RequireContext(Message otherwise)
    {
        if (Model.Context is null)
        {
            throw new SojournException(ErrorCode.NotApplicable, otherwise);
        }

        return Model.Context;
    }
}
