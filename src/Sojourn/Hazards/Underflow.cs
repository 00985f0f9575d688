namespace Sojourn.Hazards;

/// <summary>The levels below which probabilities are set to zero, for arithmetic on subnormal numbers is very slow.</summary>
internal static class Underflow
{
    /// <summary>A stay is followed no further once its survival is below this, which changes no digit of a probability near 1.</summary>
    public const double NegligibleSurvival = 1e-18;

    /// <summary>Two numbers above this have a product that is not subnormal.</summary>
    public const double Tiny = 1e-150;
}
