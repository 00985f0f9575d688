using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>
/// Carries a start forward in time, for one posterior draw in each vector lane. This is all that a question sees of how that is done.
/// Times run from 0 to the horizon, and each result holds until the next call of <see cref="Solve"/>.
/// </summary>
internal abstract class Solver<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Solves for a batch of draws. Weights by lane, where given, replace those of the start's positions.</summary>
    public abstract void Solve(DrawBatch batch, ReadOnlySpan<V> weights = default);

    /// <summary>The probability of being in a state, by time.</summary>
    public abstract ReadOnlySpan<V> Occupancy(int state);

    /// <summary>The probability of entering a state, by time.</summary>
    public abstract ReadOnlySpan<V> Entries(int state);

    /// <summary>The probability of leaving a state by one of its exits at a time.</summary>
    public abstract V Transitions(int state, int exit, int time);

    /// <summary>The expected steps spent in some states between the last sighting and time 0.</summary>
    public abstract V StepsBeforeTimeZero(int[] states);

    /// <summary>Adds the probability of being in any of some states, by time.</summary>
    public void AddOccupancy(int[] states, Span<V> sums)
    {
        foreach (int state in states)
        {
            ReadOnlySpan<V> occupancy = Occupancy(state);
            for (int time = 0; time < sums.Length; time++)
            {
                sums[time] += occupancy[time];
            }
        }
    }
}

/// <summary>Picks the solver for a start: convolution for stationary hazards, and otherwise the slower recursion.</summary>
internal static class Solver
{
    public static Solver<V> Create<V>(Origin origin, int horizon, DrawScope scope)
        where V : unmanaged, ILanes<V> =>
        origin.IsStationary ? new ConvolutionSolver<V>(origin, horizon, scope) : new RecursionSolver<V>(origin, horizon, scope);

    /// <summary>The scratch space that such a solver needs for one lane, in doubles.</summary>
    public static double ScratchDoubles(Origin origin, int horizon) =>
        origin.IsStationary ? ConvolutionSolver<Scalar>.ScratchDoubles(origin, horizon) : new Pasts(origin).ScratchDoubles(horizon);
}
