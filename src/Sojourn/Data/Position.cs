using Sojourn.Numerics;

namespace Sojourn.Data;

/// <summary>Where some of the subjects are at the start of a forecast.</summary>
/// <param name="State">Their state.</param>
/// <param name="Age">The steps that their stay has outlasted. With an unknown start, the fewest that it can have outlasted.</param>
/// <param name="UnknownStart">Whether the stay began at an unknown time, so that the age is only a lower bound.</param>
/// <param name="Weight">Their share or number.</param>
/// <param name="Delay">How many steps before time 0 they were last seen.</param>
/// <param name="EveryStep">Whether they are arrivals. The weight is then the number expected at each step after time 0.</param>
internal readonly record struct Position(int State, int Age, bool UnknownStart, double Weight = 1, int Delay = 0, bool EveryStep = false)
{
    /// <summary>What came before the stay. Only hazards that are not stationary look at it.</summary>
    public Past Past { get; init; }

    /// <summary>Whether the stay is known to have just begun.</summary>
    public bool IsFresh => Age == 0 && !UnknownStart;

    /// <summary>Where the position was inferred, the factor on its weight under each sample of the posterior. Their mean is 1.</summary>
    public double[]? FactorsBySample { get; init; }

    /// <summary>The weight under each of a batch of draws.</summary>
    public V WeightIn<V>(DrawBatch batch)
        where V : unmanaged, ILanes<V>
    {
        V weights = Weight;
        if (FactorsBySample is double[] factors)
        {
            for (int lane = 0; lane < V.Count; lane++)
            {
                LaneMath.Lanes(ref weights)[lane] *= factors[batch.PickSample(lane, factors.Length)];
            }
        }

        return weights;
    }
}
