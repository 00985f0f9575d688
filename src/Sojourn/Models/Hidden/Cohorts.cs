using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>
/// The forward filter's belief about one kind of stay: for each earlier step, the probability that such a stay began then and is
/// still going on. The cohorts are kept in blocks of one vector each, and only the blocks from the oldest that matters are worked on.
/// </summary>
/// <param name="distribution">How these stays end.</param>
/// <param name="maxSteps">The most steps of any series.</param>
internal sealed class Cohorts(StayDistribution distribution, int maxSteps)
{
    /// <summary>A cohort's probability is set to zero below this, for arithmetic on subnormal numbers is very slow.</summary>
    private const double MinProbability = 1e-250;

    private const int Padding = StayDistribution.Padding;

    private readonly double[] byStart = new double[maxSteps + Padding];

    /// <summary>The blocks before this one are all zero.</summary>
    private int oldestBlock;

    public StayDistribution Distribution => distribution;

    /// <summary>The vector that begins at place <see cref="Padding"/> − lane has a 1 in that lane alone.</summary>
    private static ReadOnlySpan<double> OneAmongZeros => [0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0];

    /// <summary>Forgets a series of so many steps.</summary>
    public void Clear(int steps)
    {
        Array.Clear(byStart, 0, steps + Padding);
        oldestBlock = 0;
    }

    /// <summary>Adds the cohort that begins at a step, weighs all cohorts by the step's row, and takes them through the step.</summary>
    /// <param name="step">The step.</param>
    /// <param name="entering">The probability that such a stay begins at this step, given the rows before it.</param>
    /// <param name="emission">The density of the step's row in this state, divided by its density over all states.</param>
    /// <param name="forward">The sum of all cohorts once they are weighed.</param>
    /// <param name="ending">Receives the probability that such a stay ends at this step, through each channel.</param>
    /// <returns>The probability that such a stay continues into the next step.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Advance<V>(int step, double entering, double emission, double forward, Span<double> ending)
        where V : unmanaged, ILanes<V>
    {
        // Unsigned division by the vector's width is a single shift.
        Span<V> blocks = MemoryMarshal.Cast<double, V>(byStart.AsSpan());
        int newestBlock = (int)((uint)step / V.Count);
        int newestLane = (int)((uint)step % V.Count);
        if (forward <= Underflow.Tiny)
        {
            blocks[oldestBlock..(newestBlock + 1)].Clear();
            ending.Clear();
            oldestBlock = newestBlock;
            return 0;
        }

        if (newestLane == 0)
        {
            DropNegligibleBlocks(blocks, newestBlock, emission, forward);
        }

        int oldestAge = step - (oldestBlock * V.Count);
        if (oldestAge >= distribution.AgesDrawn)
        {
            distribution.DrawAges(oldestAge + 1);
        }

        // The new cohort is added as a whole vector, for a narrow store would stall the wide load after it.
        blocks[newestBlock] += VectorAt<V>(OneAmongZeros, Padding - newestLane) * entering;

        Span<V> live = blocks[oldestBlock..(newestBlock + 1)];
        int tableStart = distribution.IndexOf(oldestAge);
        for (int channel = 1; channel < ending.Length; channel++)
        {
            ending[channel] = SumOfProducts(live, distribution.HazardTables[channel], tableStart) * emission;
        }

        return Survive(live, tableStart, emission, ending);
    }

    /// <summary>The vector that begins at a place. The padding of the tables keeps its last lanes inside them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref V VectorAt<V>(ReadOnlySpan<double> values, int place) =>
        ref Unsafe.As<double, V>(ref Unsafe.AsRef(in values[place]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SumOfProducts<V>(Span<V> live, double[] table, int tableStart)
        where V : unmanaged, ILanes<V>
    {
        V sum = default;
        for (int block = 0; block < live.Length; block++)
        {
            sum = V.MultiplyAdd(live[block], VectorAt<V>(table, tableStart + (block * V.Count)), sum);
        }

        return sum.Sum();
    }

    /// <summary>Drops the oldest blocks for as long as each of their cohorts is a negligible share of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DropNegligibleBlocks<V>(Span<V> blocks, int newestBlock, double emission, double forward)
        where V : unmanaged, ILanes<V>
    {
        double negligible = Underflow.NegligibleSurvival * forward;
        while (oldestBlock < newestBlock && !V.Any(V.Less(negligible, blocks[oldestBlock] * emission)))
        {
            blocks[oldestBlock] = default;
            oldestBlock++;
        }
    }

    /// <summary>Weighs each cohort and leaves it with what survives. The same pass sums what ends through the first channel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Survive<V>(Span<V> live, int tableStart, double emission, Span<double> ending)
        where V : unmanaged, ILanes<V>
    {
        ref V survivals = ref VectorAt<V>(distribution.SurvivalTable, tableStart);
        ref V hazards = ref VectorAt<V>(distribution.HazardTables[0], tableStart);
        V weight = emission;
        V continuing = default;
        V ended = default;
        for (int block = 0; block < live.Length; block++)
        {
            V weighed = live[block] * weight;
            V surviving = weighed * Unsafe.Add(ref survivals, block);
            ended = V.MultiplyAdd(weighed, Unsafe.Add(ref hazards, block), ended);
            continuing += surviving;
            live[block] = surviving.FlushBelow(MinProbability);
        }

        // An absorbing state has no channel.
        if (ending.Length > 0)
        {
            ending[0] = ended.Sum();
        }

        return continuing.Sum();
    }
}
