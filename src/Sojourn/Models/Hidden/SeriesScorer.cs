using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>Infers the states behind series under a model's samples, which all keep their weight. Any thread may use it.</summary>
internal sealed class SeriesScorer(HiddenModel model)
{
    /// <summary>A sample's hazards are kept for the next series unless this one is longer, which bounds their memory.</summary>
    private const int MaxStepsKept = 2000;

    /// <summary>Decoding counts about as many paths as a fit does by default.</summary>
    private const int PathsToDecode = 4000;

    /// <summary>A thread takes so many subjects at a time through all the samples.</summary>
    private const int SubjectsPerBlock = 16;

    private readonly SampleFilter?[] kept = new SampleFilter[model.Posterior.Samples.Length];

    private HiddenPosterior Posterior => model.Posterior;

    /// <summary>Lays a series on the model's grid. It must have the model's columns and levels.</summary>
    public HiddenProblem Prepare(Series series, int[] exactStates, List<Note> notes)
    {
        if (Posterior.Emission is not Emission emission)
        {
            throw new SojournException(
                ErrorCode.NotApplicable,
                $"This model's emission was a user's own, which a file cannot hold. Fit it again to answer for a new series."
            );
        }

        ModelStructure structure = model.Structure!;
        bool[] isExact = [.. structure.States.Select((_, state) => exactStates.Contains(state))];
        var options = new HiddenOptions { Panel = Posterior.IsPanel, Changepoints = Posterior.HasRegimes };
        Timeline data;
        if (Posterior.IsPanel)
        {
            emission = new VisitEmission(structure.FromData);
            data = Visits.Lay(Visits.WithoutMissingStates(series, notes), model.Grid, structure.Specs, structure.FromData, isExact, notes);
        }
        else
        {
            emission.RequirePossibleValues(series);
            data = MeasurementSetup.Lay(series, model.Grid, notes);
        }

        return new HiddenProblem(data, options, structure, emission, Posterior.MeanStay) { IsExact = isExact, IsNew = true };
    }

    /// <summary>Each subject at its last row, with the mean probability of each position.</summary>
    public Subject[] Subjects(HiddenProblem problem, CancellationToken cancellation)
    {
        var subjects = new Subject[problem.Data.Subjects];
        int[][] blocks = [.. Enumerable.Range(0, subjects.Length).Chunk(SubjectsPerBlock)];
        Workers.Run(blocks.Length, model.Options!.Threads, () => Place, cancellation);
        return subjects;

        void Place(int block)
        {
            foreach ((int subject, Belief belief) in blocks[block].Zip(Beliefs(problem, blocks[block], bySample: false, cancellation)))
            {
                subjects[subject] = NewSeries.SubjectAt(problem.Data.Series.Tracks[subject], belief.Positions(), model.Grid);
            }
        }
    }

    /// <summary>Where the one subject of a problem stands, with the probabilities under each sample.</summary>
    public Position[] StartOf(HiddenProblem problem) => Beliefs(problem, [0], bySample: true, CancellationToken.None)[0].Positions();

    public Decoding Decode(HiddenProblem problem, CancellationToken cancellation)
    {
        var decoding = new Decoding(problem);
        int pathsPerSample = Math.Max(1, PathsToDecode / kept.Length);
        List<Segment> path = [];
        for (int number = 0; number < kept.Length; number++)
        {
            cancellation.ThrowIfCancellationRequested();
            var sample = new SampleFilter(model, number);
            PathFilter filter = sample.CreateFilter(problem);
            var backward = new BackwardSampler(filter);
            for (int subject = 0; subject < problem.Data.Subjects; subject++)
            {
                // Every subject gets the same random numbers, so that its answer does not depend on its place in the file.
                var random = new SeededRandom(SplitMix.Fork(0, -1 - number));
                sample.Filter(filter, problem, subject);
                for (int i = 0; i < pathsPerSample; i++)
                {
                    backward.Draw(random, path);
                    decoding.Add(subject, path, sample.Labels);
                }
            }
        }

        return decoding;
    }

    private Belief[] Beliefs(HiddenProblem problem, int[] subjects, bool bySample, CancellationToken cancellation)
    {
        Belief[] beliefs = Array.ConvertAll(subjects, _ => new Belief(kept.Length, bySample));
        bool isShort = problem.Data.Longest <= MaxStepsKept;
        for (int number = 0; number < kept.Length; number++)
        {
            cancellation.ThrowIfCancellationRequested();
            SampleFilter sample = isShort ? Kept(number) : new SampleFilter(model, number);
            lock (sample)
            {
                PathFilter filter = sample.CreateFilter(problem);
                for (int i = 0; i < subjects.Length; i++)
                {
                    sample.Filter(filter, problem, subjects[i]);
                    List<Position> ends = filter.LastPositions();
                    beliefs[i].Add(number, ends.ConvertAll(position => position with { State = sample.Labels[position.State] }));
                }
            }
        }

        return beliefs;
    }

    private SampleFilter Kept(int number) => LazyInitializer.EnsureInitialized(ref kept[number], () => new SampleFilter(model, number));
}
