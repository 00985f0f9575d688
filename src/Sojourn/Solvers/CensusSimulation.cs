using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>
/// Simulates all the subjects of an origin under each draw, and adds their head count by state and time to the cells. Subjects that
/// stand alike are followed together, so the cost grows with the number of distinct transitions and not of subjects.
/// </summary>
/// <param name="origin">Who is where.</param>
/// <param name="number">Which of a question's origins this is, which picks its random stream.</param>
/// <param name="plan">What is counted, and how far.</param>
/// <param name="scope">What this thread's draws share.</param>
internal sealed class CensusSimulation<V>(Origin origin, int number, CensusPlan plan, DrawScope scope) : Evaluator<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The random stream of the first origin. Those of the others count down from it, away from the states' own.</summary>
    private const int FirstStream = -2;

    // Inside, time 0 is the earliest last sighting, which is the origin's delay before the question's time 0.
    private readonly int lastTime = origin.Delay + plan.Horizon;
    private readonly DrawnKernel<V> kernel = new(origin.Kernel, OldestAge(origin, plan.Horizon), scope);
    private readonly DrawnArrivals arrivals = DrawnArrivals.Of(plan, scope);

    // By state and age, the cumulative hazard, as far as it has been needed in this batch.
    private readonly List<V>[] cumulativeHazards = [.. origin.Kernel.Select(_ => new List<V>())];

    // By state and time: the subjects that enter; and the change in the head count, which becomes the count once its time is done.
    private readonly double[,] entering = new double[origin.Kernel.Length, origin.Delay + plan.Times];
    private readonly double[,] change = new double[origin.Kernel.Length, origin.Delay + plan.Times];

    // Lanes are simulated one at a time.
    private SeededRandom random = new(0);
    private DrawBatch draws;
    private int lane;

    public static double ScratchDoubles(Origin origin, int horizon)
    {
        double byTime = 2.0 * origin.Kernel.Length * horizon;
        double perAge = origin.Reachable.Sum(state => origin.Kernel[state].Channels + 3.0);
        return byTime + (perAge * OldestAge(origin, horizon));
    }

    public override void Evaluate(DrawBatch batch, Span<V> cells)
    {
        draws = batch;
        kernel.Begin(batch);
        foreach (List<V> sums in cumulativeHazards)
        {
            sums.Clear();
        }

        for (lane = 0; lane < V.Count; lane++)
        {
            random = new SeededRandom(batch.Key(lane, FirstStream - number));
            SimulateLane(cells);
        }
    }

    private static int OldestAge(Origin origin, int horizon) => origin.Delay + horizon + origin.Positions.Max(position => position.Age);

    private void SimulateLane(Span<V> cells)
    {
        Array.Clear(entering);
        Array.Clear(change);
        foreach (Position position in origin.PositionsBySubject?.SelectMany(Place) ?? origin.Positions)
        {
            Begin(position);
        }

        for (int time = 0; time <= lastTime; time++)
        {
            for (int state = 0; state < origin.Kernel.Length; state++)
            {
                Follow(state, 0, time, entering[state, time]);
                if (time > 0)
                {
                    change[state, time] += change[state, time - 1];
                }

                if (time >= origin.Delay)
                {
                    // The entries are done with, and become their own running sum.
                    entering[state, time] = time == origin.Delay ? 0 : entering[state, time - 1] + entering[state, time];
                    int cell = (state * plan.Times) + time - origin.Delay;
                    LaneMath.Lanes(ref cells[cell])[lane] += plan.CountsEntries ? entering[state, time] : change[state, time];
                }
            }
        }
    }

    /// <summary>Where a subject whose state was not seen stands in this simulation.</summary>
    private IEnumerable<Position> Place(Position[] possible) =>
        PossiblePositions.Draw(possible, random).Select(drawn => possible[drawn.Place] with { Weight = drawn.Count });

    private void Begin(in Position position)
    {
        if (position.EveryStep)
        {
            AddArrivals(position);
            return;
        }

        // A fractional weight is rounded at random, which keeps its mean.
        double count = Math.Floor(position.Weight + random.NextDouble());
        if (position.UnknownStart)
        {
            FollowFromUnknownAge(position, count);
        }
        else
        {
            Follow(position.State, position.Age, origin.Delay - position.Delay, count);
        }
    }

    private void AddArrivals(in Position position)
    {
        for (int time = 1; time <= plan.Horizon; time++)
        {
            entering[position.State, origin.Delay + time] += arrivals.Count(draws, lane, position, time, random);
        }
    }

    /// <summary>Follows like subjects until all have left, skipping the steps at which none does.</summary>
    private void Follow(int state, int age, int time, double count)
    {
        change[state, time] += count;
        if (count == 0 || origin.Kernel[state].IsAbsorbing)
        {
            return;
        }

        DrawnStay<V> stay = kernel[state];
        int oldest = age + lastTime - time;
        while (count > 0 && age < oldest)
        {
            // On the scale of the cumulative hazard, the first of n subjects leaves after an exponential time with the rate n.
            double due = CumulativeHazard(stay, state, age) - (Math.Log(random.NextDouble()) / count);
            int nextAge = FirstAgeReaching(due, stay, state, age, oldest);
            time += nextAge - age;
            age = nextAge;

            // The others may leave in what remains of the same step. That is negative if the horizon came before anyone left.
            double remaining = CumulativeHazard(stay, state, age) - due;
            if (remaining >= 0)
            {
                double leaving = 1 + Binomials.Draw(count - 1, -LaneMath.ExpM1(-remaining), random);
                count -= leaving;
                Leave(stay, state, time, leaving, stay.HazardsAt(age), stride: 1);
            }
        }
    }

    /// <summary>The first later age whose cumulative hazard reaches the target, or else the oldest.</summary>
    private int FirstAgeReaching(double target, DrawnStay<V> stay, int state, int age, int oldest)
    {
        // The search leaps twice as far each time until it has passed that age, and then bisects the last leap.
        int below = age;
        int above = age + 1;
        int leap = 2;
        while (CumulativeHazard(stay, state, above) < target && above < oldest)
        {
            below = above;
            above = Math.Min(oldest, above + leap);
            leap *= 2;
        }

        while (above - below > 1)
        {
            int middle = (below + above) / 2;
            if (CumulativeHazard(stay, state, middle) < target)
            {
                below = middle;
            }
            else
            {
                above = middle;
            }
        }

        return above;
    }

    /// <summary>Minus the log survival to an age, in this lane. It stays finite: a certain end adds about 709.</summary>
    private double CumulativeHazard(DrawnStay<V> stay, int state, int age)
    {
        List<V> sums = cumulativeHazards[state];
        if (sums.Count == 0)
        {
            sums.Add(default);
        }

        while (sums.Count <= age)
        {
            V logSurvive = V.Min(V.Log(stay.HazardsAt(sums.Count)[^1]), 0.0);
            sums.Add(sums[^1] - logSurvive);
        }

        return LaneMath.Lanes(ref CollectionsMarshal.AsSpan(sums)[age])[lane];
    }

    /// <summary>Stays of unknown age have no one hazard at each step, so their ends are a multinomial draw, step by step.</summary>
    private void FollowFromUnknownAge(in Position position, double count)
    {
        DrawnStay<V> stay = kernel[position.State];
        int first = origin.Delay - position.Delay;
        int stride = lastTime - first + 1;
        var ends = new V[stay.State.Channels * stride];
        stay.CacheUpTo(position.Age);
        stay.AddEnds(position, 1.0, lastTime - first, ends, stride);
        change[position.State, first] += count;

        double survival = 1;
        for (int steps = 1; steps < stride && count > 0; steps++)
        {
            double probability = SumOverChannels(stay, ends.AsSpan(steps), stride);
            double leaving = probability > 0 ? Binomials.Draw(count, probability / Math.Max(survival, probability), random) : 0;
            count -= leaving;
            survival -= probability;
            Leave(stay, position.State, first + steps, leaving, ends.AsSpan(steps), stride);
        }
    }

    private double SumOverChannels(DrawnStay<V> stay, ReadOnlySpan<V> byChannel, int stride)
    {
        double total = 0;
        for (int channel = 0; channel < stay.State.Channels; channel++)
        {
            total += byChannel[channel * stride].Lane(lane);
        }

        return total;
    }

    /// <summary>Splits those that leave among the exits, in proportion to the channels' probabilities.</summary>
    private void Leave(DrawnStay<V> stay, int state, int time, double count, ReadOnlySpan<V> byChannel, int stride)
    {
        change[state, time] -= count;
        int[] exits = stay.State.Exits;
        double remaining = SumOverChannels(stay, byChannel, stride);
        for (int exit = 0; exit < exits.Length && count > 0; exit++)
        {
            double probability = byChannel[stay.State.ChannelOf(exit) * stride].Lane(lane) * stay.Shares[exit].Lane(lane);
            bool takesAll = exit == exits.Length - 1 || probability >= remaining;
            double moving = takesAll ? count : Binomials.Draw(count, probability / remaining, random);
            entering[exits[exit], time] += moving;
            count -= moving;
            remaining -= probability;
        }
    }
}
