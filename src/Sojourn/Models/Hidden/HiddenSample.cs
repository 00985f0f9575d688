using Sojourn.Data;

namespace Sojourn.Models.Hidden;

/// <summary>What one sweep of a chain drew. Given it, the posterior of the hazards is conjugate.</summary>
/// <param name="Thetas">Each state's θ; for regimes, the one θ that they share.</param>
/// <param name="Stays">The sampled stays.</param>
/// <param name="Parameters">Each state's emission parameters. For regimes, those of one that is yet to come follow.</param>
internal sealed record HiddenSample(double[][] Thetas, Tally[] Stays, double[][] Parameters)
{
    /// <summary>Where first stays began at an unknown time, each state's θ and stays for what was left of them; otherwise null.</summary>
    public StateSample[]? FirstStays { get; init; }

    /// <summary>One state's part.</summary>
    public StateSample Of(int state) => new(Thetas[state], Array.FindAll(Stays, stay => stay.Key.State == state));

    /// <summary>One regime's part, which holds the stays of all.</summary>
    public StateSample OfRegime(int regime) => new(Thetas[0], Regimes.Pool(Stays, regime));

    /// <summary>The mean count of each kind of stay over some samples.</summary>
    public static Tally[] AverageStays(IEnumerable<Tally[]> staysBySample)
    {
        Tally[][] samples = [.. staysBySample];
        Tally[] sums = Tally.Sum(samples.SelectMany(stays => stays));
        return Array.ConvertAll(sums, sum => sum with { Count = sum.Count / samples.Length });
    }
}
