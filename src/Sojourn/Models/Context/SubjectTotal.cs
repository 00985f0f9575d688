namespace Sojourn.Models.Context;

/// <summary>All that a subject's stays say of its own tendency to make one transition.</summary>
/// <param name="Observed">How often it made it.</param>
/// <param name="Expected">How often a subject of average tendency would have, in its place.</param>
/// <param name="Weight">The number of like subjects for which it stands.</param>
internal readonly record struct SubjectTotal(double Observed, double Expected, double Weight = 1)
{
    /// <summary>The posterior mean of its factor, which is Gamma(α + observed, α + expected).</summary>
    public double Frailty(double shape) => (shape + Observed) / (shape + Expected);
}
