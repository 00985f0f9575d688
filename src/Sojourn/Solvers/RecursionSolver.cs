using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>
/// Carries a start forward under hazards that change with time. The stays that begin at each time have a distribution of their own, so
/// each such cohort is followed to the horizon, and what leaves it joins later cohorts. See docs/methods.md, "Context".
/// </summary>
/// <remarks>
/// Inside, time 0 is the earliest last sighting, which is the origin's delay before the question's time 0. The origin's positions must
/// share one clock, as those of one subject do.
/// </remarks>
internal sealed class RecursionSolver<V> : Solver<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Intensities are fetched for so many steps at once, after which a cohort that has all but left is dropped.</summary>
    private const int StepsAtOnce = 64;

    private readonly Origin origin;
    private readonly Pasts pasts;
    private readonly int lastTime;
    private readonly int clockAtTimeZero;

    // By state: its draw, unless it is absorbing or out of reach, and the row of its first exit among the transitions.
    private readonly HazardDraw<V>?[] draws;
    private readonly int[] firstTransition;

    // By kind of stay: the row of its first exit among the flows, and what enters it at the time in hand.
    private readonly int[] firstFlow;
    private readonly V[] entering;

    // Rows over time, for each exit of each kind of stay, for each transition, and for each state.
    private readonly V[] flows;
    private readonly V[] transitions;
    private readonly V[] entries;
    private readonly V[] occupancy;

    private readonly V[] intensities;

    public RecursionSolver(Origin origin, int horizon, DrawScope scope)
    {
        this.origin = origin;
        pasts = new Pasts(origin);
        lastTime = origin.Delay + horizon;
        StayContext first = origin.Positions.Length == 0 ? StayContext.None : StayContext.Of(origin.Positions[0]);
        clockAtTimeZero = first.Past.Clock - first.EntryTime;

        draws = new HazardDraw<V>?[origin.Kernel.Length];
        foreach (int state in origin.Leavable)
        {
            draws[state] = origin.Kernel[state].CreateDraw<V>(scope);
        }

        firstTransition = RunningSums(origin.Kernel.Select(hazards => hazards.Exits.Length));
        firstFlow = RunningSums(pasts.Successors.Select(next => next.Length));
        entering = new V[pasts.Kinds.Count];
        flows = new V[firstFlow[^1] * Times];
        transitions = new V[firstTransition[^1] * Times];
        entries = new V[origin.Kernel.Length * Times];
        occupancy = new V[origin.Kernel.Length * Times];
        intensities = new V[origin.Kernel.Max(hazards => hazards.Exits.Length) * Math.Min(StepsAtOnce, Times)];
    }

    private int Times => lastTime + 1;

    public override ReadOnlySpan<V> Occupancy(int state) => Row(occupancy, state)[origin.Delay..];

    public override ReadOnlySpan<V> Entries(int state) => Row(entries, state)[origin.Delay..];

    public override V Transitions(int state, int exit, int time) => Row(transitions, firstTransition[state] + exit)[origin.Delay + time];

    public override V StepsBeforeTimeZero(int[] states)
    {
        V sum = default;
        foreach (int state in states)
        {
            foreach (V present in Row(occupancy, state)[..origin.Delay])
            {
                sum += present;
            }
        }

        return sum;
    }

    public override void Solve(DrawBatch batch, ReadOnlySpan<V> weights = default)
    {
        Array.Clear(flows);
        Array.Clear(transitions);
        Array.Clear(entries);
        Array.Clear(occupancy);
        for (int state = 0; state < draws.Length; state++)
        {
            draws[state]?.Begin(batch, state);
        }

        V totalWeight = default;
        for (int i = 0; i < origin.Positions.Length; i++)
        {
            Position position = origin.Positions[i];
            V weight = weights.IsEmpty ? position.WeightIn<V>(batch) : weights[i];
            int time = origin.Delay - position.Delay;
            totalWeight += weight;
            Row(occupancy, position.State)[time] += weight;
            if (position.IsFresh)
            {
                Row(entries, position.State)[time] += weight;
            }

            Follow(pasts.OfPositions[i], StayContext.Of(position), position.Age, time, weight);
        }

        for (int time = 1; time <= lastTime; time++)
        {
            PassOn(time);
            BeginStays(time);
        }

        AccumulateOccupancy(totalWeight);
    }

    private static int[] RunningSums(IEnumerable<int> counts)
    {
        List<int> sums = [0];
        foreach (int count in counts)
        {
            sums.Add(sums[^1] + count);
        }

        return [.. sums];
    }

    private Span<V> Row(V[] table, int row) => table.AsSpan(row * Times, Times);

    /// <summary>Moves what leaves at a time into the stays that it enters. For now, occupancy holds only its changes.</summary>
    private void PassOn(int time)
    {
        Array.Clear(entering);
        for (int kind = 0; kind < entering.Length; kind++)
        {
            int state = pasts.Kinds[kind].State;
            int[] successors = pasts.Successors[kind];
            int[] exits = origin.Kernel[state].Exits;
            for (int exit = 0; exit < successors.Length; exit++)
            {
                V flow = flows[((firstFlow[kind] + exit) * Times) + time];
                entering[successors[exit]] += flow;
                transitions[((firstTransition[state] + exit) * Times) + time] += flow;
                entries[(exits[exit] * Times) + time] += flow;
                occupancy[(exits[exit] * Times) + time] += flow;
                occupancy[(state * Times) + time] -= flow;
            }
        }
    }

    private void BeginStays(int time)
    {
        int entryTime = time - origin.Delay;
        for (int kind = 0; kind < entering.Length; kind++)
        {
            V weight = entering[kind].FlushBelow(Underflow.NegligibleSurvival);
            if (V.Any(weight))
            {
                Past past = pasts.Kinds[kind].Past with { Clock = clockAtTimeZero + entryTime };
                Follow(kind, new StayContext(entryTime, past), age: 0, time, weight);
            }
        }
    }

    /// <summary>Adds to the flows all that leaves a cohort of stays, which have outlasted an age at a time.</summary>
    private void Follow(int kind, in StayContext context, int age, int time, V surviving)
    {
        if (draws[pasts.Kinds[kind].State] is not HazardDraw<V> draw)
        {
            return;
        }

        int exits = pasts.Successors[kind].Length;
        while (time < lastTime && V.Any(surviving))
        {
            int count = Math.Min(StepsAtOnce, lastTime - time);
            Span<V> rates = intensities.AsSpan(0, exits * count);
            draw.Intensities(age + 1, count, context, rates);
            Span<V> leaving = flows.AsSpan((firstFlow[kind] * Times) + time + 1);
            for (int step = 0; step < count; step++)
            {
                V total = CompetingRisks.MinIntensity;
                for (int exit = 0; exit < exits; exit++)
                {
                    total += rates[(exit * count) + step];
                }

                V ending = surviving * -LaneMath.ExpM1(-total);
                V perIntensity = ending / total;
                for (int exit = 0; exit < exits; exit++)
                {
                    ref V flow = ref leaving[(exit * Times) + step];
                    flow = V.MultiplyAdd(rates[(exit * count) + step], perIntensity, flow);
                }

                surviving = (surviving - ending).FlushBelow(Underflow.NegligibleSurvival);
            }

            age += count;
            time += count;
        }
    }

    private void AccumulateOccupancy(in V totalWeight)
    {
        for (int state = 0; state < draws.Length; state++)
        {
            // Rounding could take the running sum just outside its range.
            V sum = default;
            foreach (ref V present in Row(occupancy, state))
            {
                sum += present;
                present = V.Min(V.Max(sum, 0.0), totalWeight);
            }
        }
    }
}
