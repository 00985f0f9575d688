namespace Sojourn.Hazards;

/// <summary>Arrivals whose rate changes with time, or is uncertain.</summary>
internal abstract class ArrivalRates
{
    /// <summary>About the number expected at a step, for judging the work.</summary>
    public abstract double Typical { get; }

    /// <summary>One draw of the number expected at each step, which the weight of a position of arrivals multiplies.</summary>
    /// <param name="key">The draw's random stream.</param>
    /// <param name="state">The state entered.</param>
    /// <param name="byTime">Receives the numbers from time 1 on.</param>
    public abstract void Draw(ulong key, int state, Span<double> byTime);
}
