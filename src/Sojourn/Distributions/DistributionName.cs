namespace Sojourn.Distributions;

/// <summary>The family and parameters by which a prior file names a holding-time distribution, such as geometric with p = 0.2.</summary>
internal sealed class LawName(string family, params (string Key, double Value)[] parameters)
{
    public string Family => family;

    public (string Key, double Value)[] Parameters => parameters;

    /// <summary>The probabilities of a table; null for the other families.</summary>
    public double[]? Probabilities { get; init; }
}
