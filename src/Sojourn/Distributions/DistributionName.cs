namespace Sojourn.Distributions;

internal sealed class LawName(string family, params (string Key, double Value)[] parameters)
{
    public string Family => family;

    public (string Key, double Value)[] Parameters => parameters;

    public double[]? Probabilities { get; init; }
}
