namespace Sojourn.Models;

/// <summary>What a model with covariates or groups can say of them.</summary>
internal interface ICovariates
{
    /// <summary>The name of the groups' column, if there is one.</summary>
    string? GroupColumn { get; }

    /// <summary>The groups, sorted; empty if there are none, or if one is given.</summary>
    IReadOnlyList<string> Groups { get; }

    /// <summary>The values that replace the subjects' own, by the name of their column.</summary>
    IReadOnlyDictionary<string, string> Given { get; }

    /// <summary>The columns whose values are not given, over which a question about a new subject is averaged.</summary>
    IReadOnlyList<string> AveragedOver { get; }

    /// <summary>The view of the model for subjects with these values, as well as any that are given already.</summary>
    Model With(IEnumerable<(string Name, string Value)> values);

    /// <summary>The log hazard ratio of each covariate and group on each transition.</summary>
    Answer<EffectRow> Effects(DrawOptions options, CancellationToken cancellation);

    /// <summary>
    /// Those effects for reading. A ratio per unit of a number is often too near 1 to see, so it is given per round amount near the
    /// number's spread, and named like "age +10".
    /// </summary>
    EffectRow[] PerRoundAmount(IEnumerable<EffectRow> effects);
}
