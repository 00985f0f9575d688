namespace Sojourn.Hazards;

/// <summary>How the draws of a state's hazards vary, from the least to the most general.</summary>
internal enum Uncertainty
{
    /// <summary>Every draw is the same.</summary>
    None,

    /// <summary>The urns are independent, so a product of different urns has the product of their means as its mean.</summary>
    Conjugate,

    /// <summary>The urns share hyper-parameters.</summary>
    Mixed,
}
