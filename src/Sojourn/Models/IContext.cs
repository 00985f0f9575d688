using Sojourn.Data;

namespace Sojourn.Models;

/// <summary>What a model can do whose hazards depend on more than the state, the time in it and fixed covariates.</summary>
internal interface IContext
{
    /// <summary>The raw time at which a subject without a history starts.</summary>
    double TimeZeroOfNew { get; }

    /// <summary>Whether answers depend on that time.</summary>
    bool DependsOnDate { get; }

    /// <summary>The view of the model under future values of its series and its varying covariates.</summary>
    Model Under(IReadOnlyList<TimedValues> scenario);

    /// <summary>The view in which a subject without a history starts at a raw time.</summary>
    Model AsOf(double time);

    /// <summary>A few representatives of new subjects that begin as these of the data did.</summary>
    KernelShare[] Like(Subject[] subjects);

    /// <summary>The log hazard ratio of each term that is used, at its values.</summary>
    Answer<ContextRow> Terms(DrawOptions options, CancellationToken cancellation);
}
