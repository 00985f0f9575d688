using Sojourn.Data;
using Sojourn.Ingestion;
using Sojourn.Numerics;
using Sojourn.Time;

namespace Sojourn.Models.Panel;

/// <summary>Infers where subjects stand and how they got there, under the samples of a fitted model. Any thread may use it.</summary>
internal sealed class PanelScorer(PanelPosterior posterior)
{
    // A mean over the posterior needs far fewer samples than a band does.
    private const int SamplesForMean = 64;
    private const int SamplesForDecoding = 32;

    /// <summary>The samples' baselines are kept for the next subject, unless they take more than about 64 MiB.</summary>
    private const double MaxDoublesKept = 1 << 23;

    private object? keptBatches;

    private PanelTerms Terms => posterior.Terms;

    /// <summary>Each subject at its last row, with the mean probability of each position.</summary>
    public Subject[] Place(
        PanelSubject[] subjects,
        Dictionary<string, int> profiles,
        TimeGrid grid,
        int? threads,
        CancellationToken cancellation
    )
    {
        double[][] samples = [.. posterior.Samples.Take(SamplesForMean)];
        Position[][] positions = LaneWidth.Widest.Run(new Beliefs(this, subjects, samples, bySample: false, threads, cancellation));
        return [.. subjects.Zip(positions, (subject, own) => SubjectAt(subject.Rows, own))];

        Subject SubjectAt(Track rows, Position[] own) =>
            NewSeries.SubjectAt(rows, own, grid) with
            {
                Profile = profiles[rows.Profiles[^1].Text],
                Weight = rows.Weight,
            };
    }

    /// <summary>Where one subject stands, with the probabilities under each sample.</summary>
    public Position[] StartOf(PanelSubject subject) =>
        LaneWidth.Widest.Run(new Beliefs(this, [subject], posterior.Samples, bySample: true, threads: 1, CancellationToken.None))[0];

    public Answer<DecodedRow> Decode(Timeline data, IReadOnlyList<string> states, int? threads, CancellationToken cancellation)
    {
        PointLanes<Scalar>[] samples =
        [
            .. posterior.Samples.Take(SamplesForDecoding).Select(sample => new PointLanes<Scalar>(Terms, [sample])),
        ];
        var mean = new PointLanes<Scalar>(Terms, [posterior.Mean]);
        var rows = new DecodedRow[checked(data.Times.Length * states.Count)];
        Workers.Run(data.Subjects, threads, () => DecodeSubject, cancellation);
        return new Answer<DecodedRow>(rows.Length, row => rows[row], []);

        void DecodeSubject(int number)
        {
            var smoother = new VisitSmoother(Terms);
            var subject = PanelSubject.Of(data, number, Terms);
            var paths = new PathSums(subject.LastStep + 1, states.Count);
            foreach (PointLanes<Scalar> sample in samples)
            {
                smoother.Smooth(subject, sample, paths.Add);
            }

            double[] present = new double[states.Count];
            foreach ((int step, int likeliest) in smoother.LikeliestPath(subject, mean).Index())
            {
                int place = data.Offsets[number] + step;
                Moment time = data.Grid.At(data.Times[place]);
                double change = Math.Min(1, paths.Changes[step] / samples.Length);
                for (int state = 0; state < states.Count; state++)
                {
                    present[state] += paths.NetEntries[step, state];
                    double probability = Math.Clamp(Math.Round(present[state] / samples.Length, PathSums.Decimals), 0, 1);
                    rows[(place * states.Count) + state] = new(
                        subject.Rows.Id,
                        time,
                        states[state],
                        Math.Abs(probability),
                        change,
                        states[likeliest]
                    );
                }
            }
        }
    }

    private PointLanes<V>[] BatchesOf<V>(double[][] samples)
        where V : unmanaged, ILanes<V>
    {
        bool isKept =
            samples == posterior.Samples && (double)samples.Length * Terms.TransitionCount * Terms.Scales.Longest <= MaxDoublesKept;
        if (isKept && keptBatches is PointLanes<V>[] kept)
        {
            return kept;
        }

        PointLanes<V>[] batches = [.. samples.Chunk(V.Count).Select(batch => new PointLanes<V>(Terms, batch))];
        if (isKept)
        {
            keptBatches = batches;
        }

        return batches;
    }

    private sealed class Beliefs(
        PanelScorer scorer,
        PanelSubject[] subjects,
        double[][] samples,
        bool bySample,
        int? threads,
        CancellationToken cancellation
    ) : ILaneJob<Position[][]>
    {
        public Position[][] Run<V>()
            where V : unmanaged, ILanes<V>
        {
            PointLanes<V>[] batches = scorer.BatchesOf<V>(samples);
            var positions = new Position[subjects.Length][];
            Workers.Run(subjects.Length, threads, Worker, cancellation);
            return positions;

            Action<int> Worker()
            {
                var filter = new VisitFilter<V>(scorer.Terms);
                return subject => positions[subject] = PositionsOf(subjects[subject], filter, batches);
            }
        }

        private Position[] PositionsOf<V>(PanelSubject subject, VisitFilter<V> filter, PointLanes<V>[] batches)
            where V : unmanaged, ILanes<V>
        {
            var belief = new Belief(samples.Length, bySample);
            for (int sample = 0; sample < samples.Length; sample++)
            {
                (int batch, int lane) = Math.DivRem(sample, V.Count);
                if (lane == 0)
                {
                    filter.RunOrRefuse(subject, batches[batch]);
                }

                belief.Add(sample, filter.LastPositions(lane));
            }

            return belief.Positions();
        }
    }

    /// <summary>By step, the probability of a new stay, and of entering each state less that of leaving it.</summary>
    private sealed class PathSums(int steps, int states)
    {
        /// <summary>A running sum of these is rounded to so many decimals, so that what is certain is given as 0 or 1.</summary>
        public const int Decimals = 10;

        public double[,] NetEntries { get; } = new double[steps + 1, states];

        public double[] Changes { get; } = new double[steps];

        public void Add(PossibleStay stay)
        {
            NetEntries[stay.Start, stay.State] += stay.Weight;
            NetEntries[stay.End, stay.State] -= stay.Weight;
            if (stay.Start > 0)
            {
                Changes[stay.Start] += stay.Weight;
            }
        }
    }
}
