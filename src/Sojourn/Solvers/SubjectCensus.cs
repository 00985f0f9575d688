using MathNet.Numerics.Distributions;
using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>
/// Simulates the subjects of many origins under each draw, and fills the cells with their head count by state and time. It serves
/// hazards that change with time, under which each subject has an origin of its own.
/// </summary>
internal sealed class SubjectCensus<V> : Evaluator<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>A random stream away from the states' own.</summary>
    private const int Stream = -2;

    private readonly Origin[] origins;
    private readonly int times;
    private readonly HazardDraw<V>?[][] draws;
    private readonly SubjectWalk<V> walk;

    /// <summary>The changes in the head count, by state and time. Those before time 0 count at time 0.</summary>
    private readonly V[] changes;

    public SubjectCensus(Origin[] origins, int horizon, DrawScope scope)
    {
        this.origins = origins;
        times = horizon + 1;
        changes = new V[origins[0].Kernel.Length * times];
        walk = new SubjectWalk<V>(horizon, Record);
        HazardDraw<V>? DrawOf(StateHazards hazards) => hazards.IsAbsorbing ? null : hazards.CreateDraw<V>(scope);
        draws = Array.ConvertAll(origins, origin => Array.ConvertAll(origin.Kernel, DrawOf));
    }

    public override void Evaluate(DrawBatch batch, Span<V> cells)
    {
        Array.Clear(changes);
        walk.Begin(batch, Stream);
        for (int i = 0; i < origins.Length; i++)
        {
            walk.Use(origins[i].Kernel, draws[i]);
            foreach (Position position in origins[i].Positions)
            {
                if (position.EveryStep)
                {
                    FollowArrivals(position);
                }
                else
                {
                    FollowPresent(position);
                }
            }
        }

        for (int cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = cell % times == 0 ? changes[cell] : cells[cell - 1] + changes[cell];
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

        changes[position.State * times] += counts;
        walk.Follow(position.State, StayContext.Of(position), position.Age, counts);
    }

    private void FollowArrivals(in Position position)
    {
        for (int time = 1; time < times && position.Weight > 0; time++)
        {
            V counts = default;
            for (int lane = 0; lane < V.Count; lane++)
            {
                LaneMath.Lanes(ref counts)[lane] = Poisson.Sample(walk.RandomOf(lane), position.Weight);
            }

            changes[(position.State * times) + time] += counts;
            walk.Follow(position.State, new StayContext(time, position.Past), age: 0, counts);
        }
    }

    private void Record(SimulatedTransition transition)
    {
        int time = Math.Max(0, transition.Time);
        LaneMath.Lanes(ref changes[(transition.From * times) + time])[transition.Lane] -= transition.Count;
        LaneMath.Lanes(ref changes[(transition.To * times) + time])[transition.Lane] += transition.Count;
    }
}
