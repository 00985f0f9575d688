using System.Numerics;
using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>
/// Simulates subjects one by one under stationary hazards, and adds their figures by state and time to the cells. Each has an amount and
/// a random stream of its own, so it has the same luck under any hazards.
/// </summary>
internal sealed class IndividualCensus<V> : Evaluator<V>
    where V : unmanaged, ILanes<V>
{
    // Random streams away from the states' own and from those of a model's innovations.
    private const int SubjectStream = -(1 << 20);
    private const int ArrivalStream = SubjectStream - 1;

    // The places of a subject's first random numbers.
    private const ulong PositionNumber = 0;
    private const ulong PresenceNumber = 1;
    private const ulong FirstEndNumber = 2;

    private readonly Origin[] origins;
    private readonly CensusPlan plan;
    private readonly DrawnKernel<V>[] kernels;
    private readonly IGrouping<Position, Candidate>[][] candidates;
    private readonly CensusLedger<V> ledger;
    private readonly DrawnArrivals arrivals;
    private readonly SeededRandom random = new(0);

    // The stay under way, and by state a new stay. Those are filled for the present origin when they are first needed.
    private readonly StayEndTable<V> present = new();
    private readonly StayEndTable<V>[] fresh;
    private readonly bool[] isFilled;
    private int current;

    public IndividualCensus(Origin[] origins, CensusPlan plan, DrawScope scope)
    {
        this.origins = origins;
        this.plan = plan;
        int states = origins[0].Kernel.Length;
        kernels = Array.ConvertAll(origins, origin => new DrawnKernel<V>(origin.Kernel, CachedSteps(origin, plan), scope));
        candidates = Array.ConvertAll(origins, ByPosition);
        arrivals = DrawnArrivals.Of(plan, scope);
        ledger = new CensusLedger<V>(states, plan);
        fresh = [.. Enumerable.Range(0, states).Select(_ => new StayEndTable<V>())];
        isFilled = new bool[states];
    }

    public override void Evaluate(DrawBatch batch, Span<V> cells)
    {
        V keys = batch.Keys<V>(SubjectStream);
        for (current = 0; current < origins.Length; current++)
        {
            kernels[current].Begin(batch);
            Array.Clear(isFilled);
            foreach (IGrouping<Position, Candidate> alike in candidates[current])
            {
                FollowPresent(alike.Key, alike, keys);
            }

            foreach (Position position in origins[current].Positions.Where(position => position.EveryStep))
            {
                FollowArrivals(position, batch);
            }
        }

        ledger.Close(cells);
    }

    private static int CachedSteps(Origin origin, CensusPlan plan) =>
        Math.Min(DrawnKernel<V>.MaxCachedAge, origin.Delay + plan.Horizon + origin.Positions.Max(position => position.Age));

    private static IGrouping<Position, Candidate>[] ByPosition(Origin origin)
    {
        var all = new List<(Position Position, Candidate Candidate)>();
        foreach ((Position[] possible, CountedSubject subject) in (origin.PositionsBySubject ?? []).Zip(origin.Counted ?? []))
        {
            double total = possible.Sum(position => position.Weight);
            double below = 0;
            foreach (Position position in possible)
            {
                double above = below + (position.Weight / total);
                all.Add((position with { Weight = 0 }, new Candidate(subject, below, above)));
                below = above;
            }
        }

        return [.. all.GroupBy(each => each.Position, each => each.Candidate)];
    }

    private void FollowPresent(in Position position, IEnumerable<Candidate> alike, in V keys)
    {
        int steps = position.Delay + plan.Horizon;
        V mayEnd = default;
        if (!origins[current].Kernel[position.State].IsAbsorbing)
        {
            present.Fill(kernels[current][position.State], position, steps);
            mayEnd = present.Total;
        }

        foreach ((CountedSubject subject, double below, double above) in alike)
        {
            for (int copy = 0; copy < subject.Copies; copy++)
            {
                V own = V.AddBits(keys, V.FromBits(SplitMix.Fork((ulong)subject.Number, copy)));
                V isHere = V.Less(0.0, 1.0);
                if (above - below < 1 || subject.Copies - copy < 1)
                {
                    V pick = SplitMix.Uniform(own, PositionNumber);
                    isHere =
                        V.Less(below, pick) & V.Less(pick, above) & V.Less(SplitMix.Uniform(own, PresenceNumber), subject.Copies - copy);
                }

                ledger.Begin(position.State, isHere & subject.Amount);
                V uniforms = SplitMix.Uniform(own, FirstEndNumber);
                for (ulong due = V.SetLanes(isHere & V.Less(uniforms, mayEnd)); due != 0; due &= due - 1)
                {
                    int lane = BitOperations.TrailingZeroCount(due);
                    var stream = new SplitMix(SplitMix.Fork(BitConverter.DoubleToUInt64Bits(own.Lane(lane)), 0));
                    int step = present.StepAt(lane, uniforms.Lane(lane), steps)!.Value;
                    int next = present.NextAt(lane, step, stream.NextUniform());
                    ledger.Move(lane, step - position.Delay, position.State, next, subject.Amount);
                    FollowEntry(lane, next, step - position.Delay, subject.Amount, stream);
                }
            }
        }
    }

    private void FollowArrivals(in Position position, DrawBatch batch)
    {
        for (int lane = 0; lane < V.Count; lane++)
        {
            ulong key = SplitMix.Fork(SplitMix.Fork(batch.Key(lane, ArrivalStream), current), position.State);
            for (int time = 1; time <= plan.Horizon; time++)
            {
                random.Restart(SplitMix.Fork(key, time));
                int count = arrivals.Count(batch, lane, position, time, random);
                for (int arrival = 0; arrival < count; arrival++)
                {
                    double amount = plan.PickAmount(random);
                    ledger.Arrive(lane, position.State, time, amount);
                    FollowEntry(lane, position.State, time, amount, new SplitMix(SplitMix.Fork(SplitMix.Fork(key, time), arrival)));
                }
            }
        }
    }

    /// <summary>Follows a subject to the horizon from its entry to a state.</summary>
    private void FollowEntry(int lane, int state, int time, double amount, SplitMix stream)
    {
        while (time < plan.Horizon && !origins[current].Kernel[state].IsAbsorbing)
        {
            StayEndTable<V> table = NewStayIn(state);
            if (table.StepAt(lane, stream.NextUniform(), plan.Horizon - time) is not int step)
            {
                return;
            }

            int next = table.NextAt(lane, step, stream.NextUniform());
            time += step;
            ledger.Move(lane, time, state, next, amount);
            state = next;
        }
    }

    private StayEndTable<V> NewStayIn(int state)
    {
        if (!isFilled[state])
        {
            fresh[state].Fill(kernels[current][state], new Position(state, 0, UnknownStart: false), origins[current].Delay + plan.Horizon);
            isFilled[state] = true;
        }

        return fresh[state];
    }

    /// <summary>A subject that stands at a position if its uniform number lies between two bounds.</summary>
    private readonly record struct Candidate(CountedSubject Subject, double Below, double Above);
}
