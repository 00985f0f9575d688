namespace Sojourn;

/// <summary>Whether where a stay leads depends on how long it was.</summary>
public enum ExitModel
{
    /// <summary>Each state takes whichever of the others has the higher marginal likelihood.</summary>
    Auto,

    /// <summary>It does not, as in the paper.</summary>
    Independent,

    /// <summary>It does: each urn has a colour for each exit.</summary>
    ByDuration,
}

/// <summary>What is assumed in fitting. By default everything is learned from the data.</summary>
public record FitOptions
{
    /// <summary>The parts of the prior that are fixed by hand.</summary>
    public SemiMarkovPrior? Prior { get; init; }

    /// <summary>States that cannot be left. A state never left in the data is absorbing anyway.</summary>
    public IReadOnlyList<string> Absorbing { get; init; } = [];

    /// <summary>Transitions that are possible though the data do not show them.</summary>
    public IReadOnlyList<(string From, string To)> Allow { get; init; } = [];

    /// <summary>By default <see cref="ExitModel.Auto"/> for a state whose prior is wholly learned, and else independent.</summary>
    public ExitModel? Exits { get; init; }

    /// <summary>What else the hazards may depend on. By default nothing, or what a saved model that is continued had.</summary>
    public ContextTerms? Context { get; init; }

    /// <summary>Numbers that change with time and act on all subjects, such as unemployment.</summary>
    public IReadOnlyList<TimedValues> Series { get; init; } = [];

    /// <summary>The most threads to use. By default, one per core.</summary>
    public int? Threads { get; init; }

    /// <summary>Receives an estimate of the share of the fit that is done, from any thread. The model does not keep it.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>A copy for a model to keep, which later changes to the caller's lists cannot reach.</summary>
    internal FitOptions Snapshot() => this with { Absorbing = [.. Absorbing], Allow = [.. Allow], Series = [.. Series], Progress = null };
}
