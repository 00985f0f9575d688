using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>
/// Simulates the subjects of many origins under each draw, and adds their figures by state and time to the cells. It serves hazards that
/// change with time, under which each subject has an origin and a random stream of its own.
/// </summary>
internal sealed class SubjectCensus<V> : Evaluator<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>A random stream away from the states' own.</summary>
    private const int Stream = -2;

    /// <summary>The draw objects of so many origins are kept. Later ones are made anew for each batch, which bounds the memory.</summary>
    public const int MaxOriginsKept = 4096;

    private readonly Origin[] origins;
    private readonly CensusPlan plan;
    private readonly DrawScope scope;
    private readonly HazardDraw<V>?[][] keptDraws;
    private readonly SubjectWalk<V> walk;
    private readonly CensusLedger<V> ledger;
    private readonly DrawnArrivals arrivals;
    private readonly ulong[] keys = new ulong[V.Count];

    /// <summary>By lane, what each of the subjects that are being followed counts as.</summary>
    private V amounts;

    public SubjectCensus(Origin[] origins, CensusPlan plan, DrawScope scope)
    {
        this.origins = origins;
        this.plan = plan;
        this.scope = scope;
        arrivals = DrawnArrivals.Of(plan, scope);
        ledger = new CensusLedger<V>(origins[0].Kernel.Length, plan);
        walk = new SubjectWalk<V>(plan.Horizon, Record);
        keptDraws = [.. origins.Take(MaxOriginsKept).Select(DrawsOf)];
    }

    public override void Evaluate(DrawBatch batch, Span<V> cells)
    {
        walk.Begin(batch, Stream);
        for (int lane = 0; lane < V.Count; lane++)
        {
            keys[lane] = batch.Key(lane, Stream);
        }

        for (int i = 0; i < origins.Length; i++)
        {
            walk.Use(origins[i].Kernel, i < keptDraws.Length ? keptDraws[i] : DrawsOf(origins[i]));
            if (origins[i].PositionsBySubject is [Position[] possible])
            {
                UseStream((ulong)i);
                amounts = origins[i].Counted?[0].Amount ?? 1;
                FollowUnseen(possible);
                continue;
            }

            foreach (Position position in origins[i].Positions)
            {
                ulong subjectKey = SplitMix.Fork((ulong)i, position.State);
                if (position.EveryStep)
                {
                    FollowArrivals(position, batch, subjectKey);
                }
                else
                {
                    UseStream(subjectKey);
                    amounts = origins[i].Counted?[0].Amount ?? 1;
                    FollowPresent(position);
                }
            }
        }

        ledger.Close(cells);
    }

    private HazardDraw<V>?[] DrawsOf(Origin origin)
    {
        var draws = new HazardDraw<V>?[origin.Kernel.Length];
        for (int state = 0; state < draws.Length; state++)
        {
            if (origin.CanReach(state) && !origin.Kernel[state].IsAbsorbing)
            {
                draws[state] = origin.Kernel[state].CreateDraw<V>(scope);
            }
        }

        return draws;
    }

    private void UseStream(ulong key)
    {
        for (int lane = 0; lane < V.Count; lane++)
        {
            walk.RandomOf(lane).Restart(keys[lane] + key);
        }
    }

    private void FollowPresent(in Position position)
    {
        V counts = position.Weight;
        if (position.Weight != Math.Floor(position.Weight))
        {
            // A fractional weight is rounded at random, which keeps its mean.
            for (int lane = 0; lane < V.Count; lane++)
            {
                LaneMath.Lanes(ref counts)[lane] = Math.Floor(position.Weight + walk.RandomOf(lane).NextDouble());
            }
        }

        Follow(position, counts);
    }

    private void FollowUnseen(Position[] possible)
    {
        var counts = new V[possible.Length];
        for (int lane = 0; lane < V.Count; lane++)
        {
            foreach ((int place, double count) in PossiblePositions.Draw(possible, walk.RandomOf(lane)))
            {
                LaneMath.Lanes(ref counts[place])[lane] = count;
            }
        }

        for (int place = 0; place < possible.Length; place++)
        {
            if (V.Any(counts[place]))
            {
                Follow(possible[place], counts[place]);
            }
        }
    }

    private void Follow(in Position position, V counts)
    {
        ledger.Begin(position.State, counts * amounts);
        walk.Follow(position.State, StayContext.Of(position), position.Age, counts);
    }

    private void FollowArrivals(in Position position, DrawBatch batch, ulong key)
    {
        for (int time = 1; time <= plan.Horizon; time++)
        {
            ulong keyOfTime = SplitMix.Fork(key, time);
            UseStream(keyOfTime);
            V counts = default;
            for (int lane = 0; lane < V.Count; lane++)
            {
                LaneMath.Lanes(ref counts)[lane] = arrivals.Count(batch, lane, position, time, walk.RandomOf(lane));
            }

            if (plan.AmountsOfArrivals is null)
            {
                amounts = 1.0;
                FollowEntries(position, time, counts);
                continue;
            }

            // Arrivals with amounts differ, and so are followed one by one.
            for (int arrival = 0; V.Any(V.Less(arrival, counts)); arrival++)
            {
                UseStream(SplitMix.Fork(keyOfTime, arrival));
                for (int lane = 0; lane < V.Count; lane++)
                {
                    LaneMath.Lanes(ref amounts)[lane] = plan.PickAmount(walk.RandomOf(lane));
                }

                FollowEntries(position, time, V.Less(arrival, counts) & 1.0);
            }
        }
    }

    private void FollowEntries(in Position position, int time, in V counts)
    {
        if (V.Any(counts))
        {
            ledger.Arrive(position.State, time, counts * amounts);
            walk.Follow(position.State, new StayContext(time, position.Past), age: 0, counts);
        }
    }

    private void Record(SimulatedTransition transition)
    {
        double amount = transition.Count * LaneMath.Lanes(ref amounts)[transition.Lane];
        ledger.Move(transition.Lane, transition.Time, transition.From, transition.To, amount);
    }
}
