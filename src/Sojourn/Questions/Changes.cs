namespace Sojourn;

/// <summary>
/// A what-if: changes to the process from now on. An answer under them is a statement about the model. It is no evidence that an
/// intervention would have that effect, and nothing else in the process responds to it.
/// </summary>
public sealed record Changes
{
    /// <summary>The factor on the intensity of each of some transitions. 0.5 halves it, and 0 removes the transition.</summary>
    public IReadOnlyDictionary<(string From, string To), double> Hazards { get; init; } = new Dictionary<(string, string), double>();

    /// <summary>The factor on the length of stays in each of some states, from 0.01 to 100. Where the stays lead does not change.</summary>
    public IReadOnlyDictionary<string, double> Lengths { get; init; } = new Dictionary<string, double>();
}
