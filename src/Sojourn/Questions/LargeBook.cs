using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>
/// The totals of many subjects with amounts, without simulating them. Given a draw the subjects are independent, so a total is nearly
/// normal around the solver's expectation, with a variance and a skewness that are sums over them. The cells are the totals, whether each
/// exceeds the limit, and their expectations. One normal number serves all times, so the draws are no paths, and are never kept.
/// </summary>
internal sealed class LargeBook(SummedEstimand expected, LargeBook.Cumulants[] chance, double? limit) : Estimand
{
    /// <summary>Fewer subjects are simulated in about a second.</summary>
    public const int MinSubjects = 10_000;

    /// <summary>
    /// The approximation is used only if every total's Lyapunov ratio, which bounds its skewness, is below this. A few large amounts or a
    /// rare state raise it.
    /// </summary>
    private const double MaxLyapunovRatio = 0.4;

    /// <summary>A probability within this of 0 or 1 differs from it only by rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>A random stream away from all others.</summary>
    private const int Stream = -(1 << 22);

    public override int CellCount => 3 * chance.Length;

    public override bool IsUncertain => true;

    public override double ScratchDoubles => expected.ScratchDoubles;

    /// <summary>The estimate of each figure; null where the approximation does not hold.</summary>
    public static Estimate[]? TryEstimate(Query query, int[][] sets, CensusPlan plan, double? limit)
    {
        // A subject must count once or not at all.
        if (plan.CountsEntries && sets.SelectMany(set => set).Any(state => !query.Origins[0].Kernel[state].IsAbsorbing))
        {
            return null;
        }

        Cumulants[] chance = query.Options.Width.Run(new CumulantSums(query, sets, plan));
        if (Array.Exists(chance, sums => sums.Absolute > MaxLyapunovRatio * Math.Pow(sums.Variance, 1.5)))
        {
            return null;
        }

        SummedEstimand expected = plan.CountsEntries
            ? new ExpectedEntries(query.Origins, sets, plan.Horizon)
            : new Occupancy(query.Origins, sets, plan.Horizon);
        Estimate[] cells = DrawEngine.Run(new LargeBook(expected, chance, limit), query.Options, query.Cancellation);
        query.Notes.Add(
            new Note(
                NoteCode.Meaning,
                $"With so many subjects, chance is approximated from its moments. {Option.Draws} simulates each one."
            )
        );

        int count = chance.Length;
        Estimate Whole(Estimate total, int i) =>
            total with
            {
                Mean = cells[(2 * count) + i].Mean,
                Share = limit is null ? null : cells[count + i].Mean,
            };
        return [.. cells.Take(count).Select(Whole)];
    }

    public override Evaluator<V> CreateEvaluator<V>(bool atMeans) =>
        new Totals<V>(expected.CreateEvaluator<V>(atMeans), chance, limit ?? 0);

    /// <summary>Over subjects with the amount a and the probability p: Σ a²p(1 − p), Σ a³p(1 − p)(1 − 2p) and Σ a³p(1 − p).</summary>
    internal readonly record struct Cumulants(double Variance, double Third, double Absolute);

    private sealed class Totals<V>(Evaluator<V> expected, Cumulants[] chance, double limit) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        // Solving is the costly part, so each run of draws goes four times through the same few draws of the process.
        private const int DrawsPerRun = 32;
        private const int ProcessesPerRun = 8;

        private readonly V[] means = new V[chance.Length];
        private DrawBatch? solved;

        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            DrawBatch processes = batch with { First = (batch.First / DrawsPerRun * ProcessesPerRun) + (batch.First % ProcessesPerRun) };
            if (solved != processes)
            {
                expected.Evaluate(processes, means);
                solved = processes;
            }

            means.CopyTo(cells[(2 * chance.Length)..]);
            V normal = Normals.Draw(batch.Keys<V>(Stream), 0);
            for (int cell = 0; cell < chance.Length; cell++)
            {
                // The Cornish–Fisher expansion to the first order.
                (double variance, double third, _) = chance[cell];
                double skew = variance > 0 ? third / variance / 6 : 0;
                cells[cell] = V.Max(means[cell] + (normal * Math.Sqrt(variance)) + (((normal * normal) - 1.0) * skew), 0.0);
                cells[chance.Length + cell] = V.Less(limit + (Rounding * Math.Abs(limit)), cells[cell]) & 1.0;
            }
        }
    }

    /// <summary>
    /// Solves for each position of each origin under a draw of its own, one in each lane, which averages over the posterior.
    /// </summary>
    private sealed class CumulantSums(Query query, int[][] sets, CensusPlan plan) : ILaneJob<Cumulants[]>
    {
        private readonly Cumulants[] sums = new Cumulants[sets.Length * plan.Times];

        public Cumulants[] Run<V>()
            where V : unmanaged, ILanes<V>
        {
            var scope = new DrawScope(AtMeans: false) { Memory = new DrawMemory() };
            foreach (Origin origin in query.Origins)
            {
                query.Cancellation.ThrowIfCancellationRequested();
                KeyValuePair<Position, (double Squares, double Cubes)>[][] chunks = [.. PowersByPosition(origin).Chunk(V.Count)];
                for (int chunk = 0; chunk < chunks.Length; chunk++)
                {
                    var part = new Origin(origin.Kernel, Array.ConvertAll(chunks[chunk], each => each.Key));
                    var weights = new V[part.Positions.Length];
                    for (int lane = 0; lane < weights.Length; lane++)
                    {
                        LaneMath.Lanes(ref weights[lane])[lane] = 1;
                    }

                    Solver<V> solver = Solver.Create<V>(part, plan.Horizon, scope);
                    solver.Solve(new DrawBatch(query.Options.Seed, chunk * V.Count), weights);
                    Add(solver, Array.ConvertAll(chunks[chunk], each => each.Value));
                }
            }

            return sums;
        }

        private static Dictionary<Position, (double Squares, double Cubes)> PowersByPosition(Origin origin)
        {
            var powers = new Dictionary<Position, (double Squares, double Cubes)>();
            foreach ((Position[] positions, CountedSubject subject) in origin.PositionsBySubject!.Zip(origin.Counted!))
            {
                ref (double Squares, double Cubes) sum = ref CollectionsMarshal.GetValueRefOrAddDefault(powers, positions[0], out _);
                double square = subject.Copies * subject.Amount * subject.Amount;
                sum.Squares += square;
                sum.Cubes += square * subject.Amount;
            }

            return powers;
        }

        private void Add<V>(Solver<V> solver, (double Squares, double Cubes)[] powersByLane)
            where V : unmanaged, ILanes<V>
        {
            for (int cell = 0; cell < sums.Length; cell++)
            {
                (int set, int time) = Math.DivRem(cell, plan.Times);
                V probability = default;
                foreach (int state in sets[set])
                {
                    ReadOnlySpan<V> occupancy = solver.Occupancy(state);
                    probability += plan.CountsEntries ? occupancy[time] - occupancy[0] : occupancy[time];
                }

                for (int lane = 0; lane < powersByLane.Length; lane++)
                {
                    double p = LaneMath.Lanes(ref probability)[lane];
                    double spread = p * (1 - p) > Rounding ? p * (1 - p) : 0;
                    (double squares, double cubes) = powersByLane[lane];
                    (double variance, double third, double absolute) = sums[cell];
                    sums[cell] = new Cumulants(
                        variance + (squares * spread),
                        third + (cubes * spread * (1 - (2 * p))),
                        absolute + (cubes * spread)
                    );
                }
            }
        }
    }
}
