using System.Numerics;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>So many like subjects that leave one state for another in a simulation.</summary>
/// <param name="Lane">The lane of the draw.</param>
/// <param name="Time">When, in steps from time 0. It is negative for a subject that was last seen earlier.</param>
/// <param name="From">The state left.</param>
/// <param name="To">The state entered.</param>
/// <param name="Count">How many.</param>
internal readonly record struct SimulatedTransition(int Lane, int Time, int From, int To, double Count);

/// <summary>
/// Simulates subjects under any hazards, with one draw in each lane. The stay in which they start is the same in all lanes, and is
/// followed in all at once. After it each lane goes its own way.
/// </summary>
/// <param name="horizon">The last time.</param>
/// <param name="record">Is told each transition, in the order of time for any one subject.</param>
internal sealed class SubjectWalk<V>(int horizon, Action<SimulatedTransition> record)
    where V : unmanaged, ILanes<V>
{
    /// <summary>Intensities are fetched for so many steps at once. Those after a stay's end are wasted.</summary>
    private const int StepsAtOnce = 16;

    private readonly SeededRandom[] randoms = new SeededRandom[V.Count];
    private readonly Stack<(int State, StayContext Context, int Lane, double Count)> begun = [];
    private V[] intensities = [];
    private StateHazards[] kernel = [];
    private HazardDraw<V>?[] draws = [];
    private bool[] isBegun = [];
    private DrawBatch batch;

    /// <summary>The random numbers of one lane. Each lane uses its own, so a draw does not depend on the width of the vectors.</summary>
    public SeededRandom RandomOf(int lane) => randoms[lane];

    public void Begin(DrawBatch next, int stream)
    {
        batch = next;
        for (int lane = 0; lane < V.Count; lane++)
        {
            randoms[lane] = new SeededRandom(batch.Key(lane, stream));
        }
    }

    /// <summary>Takes the hazards of the subjects that are followed next.</summary>
    /// <param name="subjectKernel">Their kernel.</param>
    /// <param name="subjectDraws">Its draws by state, which are null for an absorbing state.</param>
    public void Use(StateHazards[] subjectKernel, HazardDraw<V>?[] subjectDraws)
    {
        kernel = subjectKernel;
        draws = subjectDraws;
        if (isBegun.Length < kernel.Length)
        {
            isBegun = new bool[kernel.Length];
        }

        Array.Clear(isBegun);
    }

    /// <summary>Follows subjects to the horizon from a stay that has outlasted an age. Each lane has its own number of them.</summary>
    public void Follow(int state, in StayContext context, int age, in V counts)
    {
        FollowStay(state, context, age, counts);
        while (begun.TryPop(out (int State, StayContext Context, int Lane, double Count) stay))
        {
            V inOneLane = default;
            LaneMath.Lanes(ref inOneLane)[stay.Lane] = stay.Count;
            FollowStay(stay.State, stay.Context, age: 0, inOneLane);
        }
    }

    private void FollowStay(int state, in StayContext context, int age, V counts)
    {
        int oldest = horizon - context.EntryTime;
        if (age >= oldest || DrawOf(state) is not HazardDraw<V> draw)
        {
            return;
        }

        int exits = kernel[state].Exits.Length;
        V untilNext = CumulativeHazardUntilFirstLeaves(counts);
        while (age < oldest && V.Any(counts))
        {
            int steps = Math.Min(StepsAtOnce, oldest - age);
            draw.Intensities(age + 1, steps, context, intensities.AsSpan(0, exits * steps));
            for (int step = 0; step < steps; step++)
            {
                for (int exit = 0; exit < exits; exit++)
                {
                    untilNext -= intensities[(exit * steps) + step];
                }

                for (ulong due = V.SetLanes(V.Less(untilNext, 0.0)); due != 0; due &= due - 1)
                {
                    int lane = BitOperations.TrailingZeroCount(due);
                    ref double count = ref LaneMath.Lanes(ref counts)[lane];
                    ref double remaining = ref LaneMath.Lanes(ref untilNext)[lane];

                    // The others may leave in what remains of the same step.
                    double leaving = count > 1 ? 1 + Binomials.Draw(count - 1, -LaneMath.ExpM1(remaining), randoms[lane]) : 1;
                    count -= leaving;
                    remaining = count > 0 ? -Math.Log(randoms[lane].NextDouble()) / count : double.PositiveInfinity;
                    Leave(state, context.After(state, age + step + 1), lane, leaving, intensities.AsSpan(step), steps);
                }
            }

            age += steps;
        }
    }

    /// <summary>On the scale of the cumulative hazard, the first of n subjects leaves after an exponential time with the rate n.</summary>
    private V CumulativeHazardUntilFirstLeaves(V counts)
    {
        V isPresent = V.Less(0.0, counts);
        V uniforms = 1.0;
        for (ulong lanes = V.SetLanes(isPresent); lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            LaneMath.Lanes(ref uniforms)[lane] = randoms[lane].NextDouble();
        }

        return V.Select(isPresent, -V.Log(uniforms) / V.Max(counts, 1.0), double.PositiveInfinity);
    }

    /// <summary>Splits those that leave among the exits, in proportion to their intensities.</summary>
    private void Leave(int state, in StayContext next, int lane, double count, ReadOnlySpan<V> byExit, int stride)
    {
        int[] exits = kernel[state].Exits;
        double remaining = 0;
        for (int exit = 0; exit < exits.Length; exit++)
        {
            remaining += byExit[exit * stride].Lane(lane);
        }

        for (int exit = 0; exit < exits.Length && count > 0; exit++)
        {
            double intensity = byExit[exit * stride].Lane(lane);
            bool takesAll = exit == exits.Length - 1 || intensity >= remaining;
            double moving = takesAll ? count : Binomials.Draw(count, intensity / remaining, randoms[lane]);
            if (moving > 0)
            {
                record(new SimulatedTransition(lane, next.EntryTime, state, exits[exit], moving));
                begun.Push((exits[exit], next, lane, moving));
            }

            count -= moving;
            remaining -= intensity;
        }
    }

    /// <summary>A state's draw, which is begun only once a subject gets there.</summary>
    private HazardDraw<V>? DrawOf(int state)
    {
        if (!isBegun[state] && draws[state] is HazardDraw<V> draw)
        {
            isBegun[state] = true;
            draw.Begin(batch, state);
            int needed = kernel[state].Exits.Length * StepsAtOnce;
            if (intensities.Length < needed)
            {
                intensities = new V[needed];
            }
        }

        return draws[state];
    }
}
