using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solvers;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>
/// The head count of each state at each time. In each draw all subjects share one process and are then simulated, so the
/// spread of the counts holds both chance and the uncertainty of the laws.
/// </summary>
internal sealed class CensusQuestion(Origin[] parts, int horizon) : SummedEstimand(parts)
{
    private const int CensusStream = -2;

    public override int Cells => Parts[0].Kernel.Length * (horizon + 1);

    public override bool IsUncertain => true;

    public override double Workspace =>
        Parts.Sum(part =>
            (2.0 * part.Kernel.Length * horizon) + (part.Reachable.Sum(state => part.Kernel[state].Channels + 3.0) * Oldest(part, horizon))
        );

    public static Answer<CensusRow> Answer(
        SemiMarkovModel model,
        Duration? given,
        Moment? asOf,
        IReadOnlyDictionary<string, double>? arrivals,
        DrawOptions? options,
        CancellationToken cancellation
    )
    {
        var asking = new Query(
            model,
            options,
            notes =>
                [.. model.Data is null && arrivals?.Count > 0 ? [] : new OpenSubjects(model, asOf, notes).Parts, .. Arrivals(model, arrivals)],
            cancellation
        );
        if (asking.Parts.Length == 0 && model.Whole is null)
        {
            throw new SojournException("No subject is still open, so there is nobody to count. --arrivals STATE=RATE adds new ones.");
        }

        if (asking.Parts.Length == 0)
        {
            return new AnswerBuilder<CensusRow>().Build(asking.Notes);
        }

        int horizon = asking.Horizon(given),
            states = model.States.Count;
        Estimate[] counts = asking.Draw(new CensusQuestion(asking.Parts, horizon));
        Estimate[] means = new OccupancyQuestion(asking.Parts, OccupancyQuestion.EachState(model), horizon).Estimates(asking);
        int Cell(int row) => (row % states * (horizon + 1)) + (row / states);
        return new Answer<CensusRow>(
            counts.Length,
            row => counts[Cell(row)] with { Mean = means[Cell(row)].Mean },
            (row, e) =>
                new CensusRow(
                    model.Grid.Time(row / states),
                    model.States[row % states],
                    e.Mean,
                    Math.Floor(e.Lower + 1e-9),
                    Math.Ceiling(e.Upper - 1e-9) + 0.0
                ),
            asking.Notes
        );
    }

    protected override Evaluator<V> PreparePart<V>(Origin part, DrawScope context) =>
        new Simulation<V>(part, Array.IndexOf(Parts, part), horizon, context);

    private static int Oldest(Origin origin, int horizon) => origin.Delay + horizon + origin.Positions.Max(cell => cell.Age);

    private static IEnumerable<Origin> Arrivals(SemiMarkovModel model, IReadOnlyDictionary<string, double>? arrivals) =>
        arrivals is not { Count: > 0 }
            ? []
            : model.Population.Select(part => new Origin(
                part.Kernel,
                [
                    .. arrivals.Select(arrival => new Position(
                        ModelStructure.Find(model.States, arrival.Key, Option.Arrivals),
                        0,
                        UnknownStart: false,
                        arrival.Value * model.Step.Value is >= 0 and <= 1e9 and double perStep
                            ? perStep * part.Weight
                            : throw new SojournException(
                                $"--arrivals takes rates of zero to a billion a step, not {Words.Number(arrival.Value)}."
                            ),
                        EveryStep: true
                    )),
                ]
            ));

    private sealed class Simulation<V>(Origin origin, int number, int horizon, DrawScope context) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        private readonly int last = origin.Delay + horizon;
        private readonly DrawnKernel<V> kernel = new(origin.Kernel, Oldest(origin, horizon), context);
        private readonly List<V>[] intensities = [.. origin.Kernel.Select(_ => new List<V>())];

        // By state and time: the subjects that enter, and the change in the head count.
        private readonly double[,] entering = new double[origin.Kernel.Length, origin.Delay + horizon + 1],
            change = new double[origin.Kernel.Length, origin.Delay + horizon + 1];
        private SeededRandom random = new(0);
        private int lane;

        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            kernel.Begin(batch);
            Array.ForEach(intensities, sums => sums.Clear());
            for (lane = 0; lane < V.Count; lane++)
            {
                random = new SeededRandom(batch.Key(lane, CensusStream - number));
                Array.Clear(entering);
                Array.Clear(change);
                foreach (Position cell in origin.PositionsBySubject?.Select(Guess) ?? origin.Positions)
                {
                    Begin(cell);
                }

                for (int time = 0; time <= last; time++)
                {
                    for (int state = 0; state < origin.Kernel.Length; state++)
                    {
                        Follow(state, 0, time, entering[state, time]);
                        change[state, time] += time > 0 ? change[state, time - 1] : 0;
                        if (time >= origin.Delay)
                        {
                            LaneMath.Lanes(ref cells[(state * (horizon + 1)) + time - origin.Delay])[lane] += change[state, time];
                        }
                    }
                }
            }
        }

        private Position Guess(Position[] cells) =>
            cells[Weights.Pick(Array.ConvertAll(cells, cell => cell.Weight), random)] with
            {
                Weight = 1,
            };

        private void Begin(in Position cell)
        {
            for (int time = origin.Delay + 1; cell.EveryStep && cell.Weight > 0 && time <= last; time++)
            {
                entering[cell.State, time] += Poisson.Sample(random, cell.Weight);
            }

            double count = cell.EveryStep ? 0 : Math.Floor(cell.Weight + random.NextDouble());
            if (cell.UnknownStart)
            {
                FollowUnknown(cell, count);
            }
            else
            {
                Follow(cell.State, cell.Age, origin.Delay - cell.Delay, count);
            }
        }

        /// <summary>Follows like subjects until all have left. An exponential clock says when the next does, and a search finds that step.</summary>
        private void Follow(int state, int age, int time, double count)
        {
            change[state, time] += count;
            if (count == 0 || origin.Kernel[state].IsAbsorbing)
            {
                return;
            }

            DrawnStay<V> stay = kernel[state];
            for (int oldest = age + last - time; count > 0 && age < oldest;)
            {
                double due = IntensityTo(stay, state, age) - (Math.Log(random.NextDouble()) / count);
                int before = age,
                    after = age + 1;
                for (int leap = 2; IntensityTo(stay, state, after) < due && after < oldest; leap *= 2)
                {
                    (before, after) = (after, Math.Min(oldest, after + leap));
                }

                while (after - before > 1 && (before + after) / 2 is int middle)
                {
                    (before, after) = IntensityTo(stay, state, middle) < due ? (middle, after) : (before, middle);
                }

                (time, age) = (time + after - age, after);
                if (IntensityTo(stay, state, age) - due is >= 0 and double rest)
                {
                    double ending = 1 + Binomials.Draw(count - 1, -LaneMath.ExpM1(-rest), random);
                    count -= ending;
                    Leave(stay, state, time, ending, stay.Urn(age), 1);
                }
            }
        }

        /// <summary>Minus the log survival to an age, in this lane. A certain end counts as 709.</summary>
        private double IntensityTo(DrawnStay<V> stay, int state, int age)
        {
            List<V> sums = intensities[state];
            while (sums.Count <= age)
            {
                sums.Add(sums.Count == 0 ? default : sums[^1] - V.Min(V.Log(stay.Urn(sums.Count)[^1]), 0.0));
            }

            return LaneMath.Lanes(ref CollectionsMarshal.AsSpan(sums)[age])[lane];
        }

        private void FollowUnknown(in Position cell, double count)
        {
            DrawnStay<V> stay = kernel[cell.State];
            int first = origin.Delay - cell.Delay,
                stride = last - first + 1;
            var ends = new V[stay.Model.Channels * stride];
            stay.Remember(cell.Age);
            stay.AddEnds(cell, 1.0, last - first, ends, stride);
            change[cell.State, first] += count;
            double left = 1;
            for (int steps = 1; steps < stride && count > 0; steps++)
            {
                double chance = Total(stay, ends.AsSpan(steps), stride);
                double ending = chance > 0 ? Binomials.Draw(count, chance / Math.Max(left, chance), random) : 0;
                (count, left) = (count - ending, left - chance);
                Leave(stay, cell.State, first + steps, ending, ends.AsSpan(steps), stride);
            }
        }

        private double Total(DrawnStay<V> stay, ReadOnlySpan<V> chances, int stride)
        {
            double total = 0;
            for (int channel = 0; channel < stay.Model.Channels; channel++)
            {
                total += chances[channel * stride].Lane(lane);
            }

            return total;
        }

        /// <summary>Splits those that leave among the exits, in proportion to the channels' chances.</summary>
        private void Leave(DrawnStay<V> stay, int state, int time, double count, ReadOnlySpan<V> chances, int stride)
        {
            int[] exits = stay.Model.Exits;
            double rest = Total(stay, chances, stride);
            change[state, time] -= count;
            for (int exit = 0; exit < exits.Length && count > 0; exit++)
            {
                double chance = chances[stay.Model.ChannelOf(exit) * stride].Lane(lane) * stay.Shares[exit].Lane(lane);
                double moving = exit == exits.Length - 1 || chance >= rest ? count : Binomials.Draw(count, chance / rest, random);
                entering[exits[exit], time] += moving;
                (count, rest) = (count - moving, rest - chance);
            }
        }
    }
}
