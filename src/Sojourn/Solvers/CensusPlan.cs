using Sojourn.Hazards;

namespace Sojourn.Solvers;

/// <summary>What the simulations of a census need besides their origins.</summary>
/// <param name="Horizon">The last time.</param>
/// <param name="CountsEntries">Whether a state's figure is its entries since time 0, and not those present.</param>
internal sealed record CensusPlan(int Horizon, bool CountsEntries)
{
    public int Times => Horizon + 1;

    /// <summary>The rates of arrival; null where they are constant, and so are the weights of their positions.</summary>
    public ArrivalRates? Rates { get; init; }

    /// <summary>The amounts from which each arrival takes one at random; null where each counts as 1.</summary>
    public double[]? AmountsOfArrivals { get; init; }

    public double PickAmount(Random random) => AmountsOfArrivals is double[] amounts ? amounts[random.Next(0, amounts.Length)] : 1;
}
