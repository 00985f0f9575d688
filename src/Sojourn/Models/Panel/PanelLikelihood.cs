using System.Runtime.InteropServices;
using Sojourn.Numerics;
using Sojourn.Smoothing;

namespace Sojourn.Models.Panel;

/// <summary>
/// The likelihood of some subjects' visits. Its derivatives are finite differences, with one direction in each lane of the filter. That
/// gives those of every forecast as well, and so the expected information Σ ∇p·∇pᵀ/p, which is never indefinite as the Hessian may be.
/// </summary>
internal sealed class PanelLikelihood<V> : ILogLikelihood
    where V : unmanaged, ILanes<V>
{
    /// <summary>A difference has an error of about this from the curvature, and of 1e-16 over this from rounding.</summary>
    private const double Shift = 1e-6;

    /// <summary>An outcome that is less likely than this adds nothing to the information but rounding.</summary>
    private const double MinProbability = 1e-10;

    // Threads take blocks of subjects, whose sums are then added in order. Each block has a matrix of its own.
    private const int MinSubjectsPerBlock = 32;
    private const int MaxBlocks = 16;
    private const double MaxDoublesOfBlocks = 1e7;

    /// <summary>Bounds one thread's memory.</summary>
    private const int MaxFilters = 16;

    private readonly PanelTerms terms;
    private readonly PanelSubject[][] blocks;
    private readonly (int Column, double MinAge)[] directions;
    private readonly int? threads;
    private readonly CancellationToken cancellation;

    private double[] point = [];
    private double value;
    private Sums? derivatives;

    /// <summary>Where the derivatives were last taken.</summary>
    private (double[] Point, double[] Gradient)? earlier;

    public PanelLikelihood(PanelTerms terms, PanelSubject[] subjects, int? threads, CancellationToken cancellation)
    {
        this.terms = terms;
        this.threads = threads;
        this.cancellation = cancellation;
        directions = terms.Directions();
        int count = (int)Math.Clamp(MaxDoublesOfBlocks / Math.Pow(terms.All.ColumnCount + 1, 2), 1, MaxBlocks);
        blocks =
        [
            .. subjects.Where(subject => subject.Rows.Weight > 0).Chunk(Math.Max(MinSubjectsPerBlock, 1 + (subjects.Length / count))),
        ];
    }

    public double MoveTo(double[] coefficients)
    {
        if (!coefficients.SequenceEqual(point))
        {
            point = [.. coefficients];
            value = ValuesAt([point])[0];
            derivatives = null;
        }

        return value;
    }

    public double[] Gradient() => Derivatives().Gradient;

    public double[][] Information() => Derivatives().Information;

    /// <summary>The log likelihood at each of some points.</summary>
    public double[] ValuesAt(double[][] points)
    {
        double[] values = new double[points.Length];
        var sums = new V[blocks.Length];
        for (int first = 0; first < points.Length; first += V.Count)
        {
            var lanes = new PointLanes<V>(terms, points.AsSpan(first));
            Workers.Run(blocks.Length, threads, () => SummerFor(lanes), cancellation);
            for (int lane = 0; lane < Math.Min(V.Count, points.Length - first); lane++)
            {
                values[first + lane] = sums.Sum(sum => sum.Lane(lane));
            }
        }

        return values;

        Action<int> SummerFor(PointLanes<V> lanes)
        {
            var filter = new VisitFilter<V>(terms);
            return block =>
                sums[block] = blocks[block].Aggregate(default(V), (sum, own) => sum + (filter.Run(own, lanes) * own.Rows.Weight));
        }
    }

    private static double[] Difference(double[] first, double[] second) => [.. first.Zip(second, (a, b) => a - b)];

    private Sums Derivatives()
    {
        if (derivatives is not null)
        {
            return derivatives;
        }

        // The point itself is in the first lane of the first batch, and the directions follow.
        IEnumerable<double[]> points = directions.Select(direction => Shifted(direction.Column)).Prepend(point);
        PointLanes<V>[] batches = [.. points.Chunk(V.Count).Select(batch => new PointLanes<V>(terms, batch))];
        var parts = new Sums[blocks.Length];
        Workers.Run(blocks.Length, threads, Differentiator, cancellation);
        derivatives = new Sums(point.Length);
        foreach (Sums part in parts)
        {
            derivatives.Add(part);
        }

        if (earlier is var (earlierPoint, earlierGradient))
        {
            derivatives.MatchCurvature(Difference(point, earlierPoint), Difference(earlierGradient, derivatives.Gradient));
        }

        earlier = (point, derivatives.Gradient);
        return derivatives;

        Action<int> Differentiator()
        {
            var scratch = new SubjectDerivatives(terms, directions, batches);
            return block => parts[block] = scratch.SumOver(blocks[block]);
        }
    }

    private double[] Shifted(int column)
    {
        double[] shifted = [.. point];
        shifted[column] += Shift;
        return shifted;
    }

    private sealed class Sums(int columns)
    {
        public double[] Gradient { get; } = new double[columns];

        public double[][] Information { get; } = Cholesky.Zeros(columns);

        /// <summary>
        /// Raises the information along the last move to the curvature that was found there. Where a model fits badly that is larger
        /// than expected, and scoring would overshoot from side to side.
        /// </summary>
        public void MatchCurvature(double[] move, double[] fallOfGradient)
        {
            const double MaxRatio = 3;
            double[] expectedFall = Array.ConvertAll(Information, row => Dense.Dot(row, move));
            double expected = Dense.Dot(expectedFall, move);
            double found = Dense.Dot(fallOfGradient, move);
            if (expected <= MinProbability || found <= expected)
            {
                return;
            }

            double factor = (Math.Min(MaxRatio, found / expected) - 1) / expected;
            for (int row = 0; row < columns; row++)
            {
                Dense.AddScaled(factor * expectedFall[row], expectedFall, Information[row]);
            }
        }

        public void Add(Sums other)
        {
            Dense.AddScaled(1, other.Gradient, Gradient);
            for (int row = 0; row < columns; row++)
            {
                Dense.AddScaled(1, other.Information[row], Information[row]);
            }
        }
    }

    /// <summary>One thread's scratch space. It differentiates along the directions, and then spreads that over the columns.</summary>
    private sealed class SubjectDerivatives(PanelTerms terms, (int Column, double MinAge)[] directions, PointLanes<V>[] batches)
    {
        /// <summary>A filter for each batch can keep its hazards from one subject to the next, unless covariates change them.</summary>
        private readonly VisitFilter<V>[] filters =
        [
            .. batches.Take(terms.Design.Source.Any || terms.Scales.HasClock ? 1 : MaxFilters).Select(_ => new VisitFilter<V>(terms)),
        ];

        private readonly Entry[][] ownColumns = Array.ConvertAll(directions, direction => new Entry[] { new(direction.Column, 1) });
        private readonly double[][] information = Triangle.Zeros(directions.Length);
        private readonly double[] slopes = new double[directions.Length];

        /// <summary>The log likelihood and then each forecast probability, as a row over the point and the directions.</summary>
        private V[] values = [];

        public Sums SumOver(PanelSubject[] subjects)
        {
            var sums = new Sums(terms.All.ColumnCount);
            foreach (PanelSubject subject in subjects)
            {
                // A knot that no stay of the subject can reach has no effect on it.
                int used = directions.Count(direction => terms.FirstStayUnknown || direction.MinAge <= subject.LastStep);
                int rows = Evaluate(subject, used);
                SumInformation(rows, used);
                FindSlopes(row: 0, used);
                Spread(subject, used, sums);
            }

            return sums;
        }

        /// <returns>The number of rows of values.</returns>
        private int Evaluate(PanelSubject subject, int used)
        {
            int rows = 1 + (subject.Checkpoints.Length * filters[0].OutcomeCount);
            if (values.Length < rows * batches.Length)
            {
                values = new V[2 * rows * batches.Length];
            }

            for (int batch = 0; batch <= used / V.Count; batch++)
            {
                VisitFilter<V> filter = filters[Math.Min(batch, filters.Length - 1)];
                values[batch] = filter.Run(subject, batches[batch]);
                for (int row = 1; row < rows; row++)
                {
                    values[(row * batches.Length) + batch] = filter.Forecasts[row - 1];
                }
            }

            return rows;
        }

        private double ValueIn(int row) => values[row * batches.Length].Lane(0);

        private void FindSlopes(int row, int used)
        {
            ReadOnlySpan<double> lanes = MemoryMarshal.Cast<V, double>(values.AsSpan(row * batches.Length, batches.Length));
            for (int direction = 0; direction < used; direction++)
            {
                slopes[direction] = (lanes[direction + 1] - lanes[0]) / Shift;
            }
        }

        private void SumInformation(int rows, int used)
        {
            for (int direction = 0; direction < used; direction++)
            {
                Array.Clear(information[direction]);
            }

            for (int row = 1; row < rows; row++)
            {
                if (ValueIn(row) < MinProbability)
                {
                    continue;
                }

                FindSlopes(row, used);
                double weight = 1 / ValueIn(row);
                for (int direction = 0; direction < used; direction++)
                {
                    if (slopes[direction] != 0)
                    {
                        Dense.AddScaled(weight * slopes[direction], slopes.AsSpan(0, direction + 1), information[direction]);
                    }
                }
            }
        }

        private void Spread(PanelSubject subject, int used, Sums sums)
        {
            Entry[][] columns = [.. Enumerable.Range(0, used).Select(direction => ColumnsOf(direction, subject))];
            double weight = subject.Rows.Weight;
            for (int first = 0; first < used; first++)
            {
                Entry.AddScaled(weight * slopes[first], columns[first], sums.Gradient);
                foreach (Entry entry in columns[first])
                {
                    for (int second = 0; second < used; second++)
                    {
                        double shared = information[Math.Max(first, second)][Math.Min(first, second)];
                        Entry.AddScaled(weight * entry.Value * shared, columns[second], sums.Information[entry.Column]);
                    }
                }
            }
        }

        private Entry[] ColumnsOf(int direction, PanelSubject subject)
        {
            (int transition, int place) = Math.DivRem(directions[direction].Column, terms.BlockLength);
            if (transition >= terms.TransitionCount || place != terms.LevelColumn)
            {
                return ownColumns[direction];
            }

            return Array.ConvertAll(subject.FixedRow, entry => entry with { Column = (transition * terms.BlockLength) + entry.Column });
        }
    }
}
