namespace Sojourn.Smoothing;

/// <summary>The prior of a term's contrasts, which are independent around zero with a common scale τ.</summary>
/// <param name="Scale">τ where it is fixed. Where it is learned, the value around which its own weak prior lies.</param>
/// <param name="IsLearned">Whether τ is learned from the marginal likelihood.</param>
internal sealed record TermPrior(double Scale, bool IsLearned = true)
{
    /// <summary>Whether the contrasts have Student's t distribution, so that a few may be far larger than the rest.</summary>
    public bool HasHeavyTails { get; init; }

    /// <summary>The term is dropped unless its log Bayes factor reaches this. Null keeps it whatever the evidence.</summary>
    public double? MinEvidence { get; init; }

    public static TermPrior Fixed(double scale) => new(scale, IsLearned: false);
}
