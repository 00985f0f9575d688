namespace Sojourn;

/// <summary>What time in states and transitions between them are worth.</summary>
public sealed record Values
{
    /// <summary>The value of one unit of time in each state, such as a cost per day or a quality of life.</summary>
    public IReadOnlyDictionary<string, double> PerTime { get; init; } = new Dictionary<string, double>();

    /// <summary>The value of each transition, which is credited to the state entered.</summary>
    public IReadOnlyDictionary<(string From, string To), double> PerMove { get; init; } = new Dictionary<(string, string), double>();

    /// <summary>The rate r per unit of time: a value at time t counts (1 + r)^−t.</summary>
    public double Discount { get; init; }
}
