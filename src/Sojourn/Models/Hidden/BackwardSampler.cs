using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>
/// Draws a whole path from its posterior, given what a <see cref="PathFilter"/> has recorded. It goes backward from the last stay,
/// which is open, and draws in turn a stay's length and the kind of stay that led to it.
/// </summary>
internal sealed class BackwardSampler
{
    private readonly PathFilter filter;

    /// <summary>By state, the transitions that lead to it.</summary>
    private readonly Source[][] sources;

    private readonly double[] sourceWeights;

    public BackwardSampler(PathFilter filter)
    {
        this.filter = filter;
        sources = new Source[filter.StateCount][];
        for (int state = 0; state < sources.Length; state++)
        {
            sources[state] = SourcesOf(state, filter.Distributions);
        }

        sourceWeights = new double[filter.Distributions.Length];
    }

    /// <summary>Replaces a path by a draw for the series that was last filtered, in order of time.</summary>
    public void Draw(Random random, List<Segment> path)
    {
        path.Clear();
        int lastStep = filter.Steps - 1;
        int kind = Weights.Pick(filter.AtLastStep, random);
        int start = DrawStart(kind, channel: null, lastStep, filter.AtLastStep[kind], random);
        path.Add(SegmentOf(kind, start, lastStep));

        while (start > 0)
        {
            lastStep = start - 1;
            Source source = DrawSource(filter.StateOf(kind), lastStep, random);
            kind = source.Kind;
            start = DrawStart(kind, source.Channel, lastStep, filter.Ending(lastStep, kind, source.Channel), random);
            path.Add(SegmentOf(kind, start, lastStep));
        }

        path.Reverse();
    }

    private static Source[] SourcesOf(int state, StayDistribution[] distributions)
    {
        var found = new List<Source>();
        for (int kind = 0; kind < distributions.Length; kind++)
        {
            int exit = Array.IndexOf(distributions[kind].Exits, state);
            if (exit >= 0)
            {
                found.Add(new Source(kind, exit, distributions[kind].ChannelOf(exit)));
            }
        }

        return [.. found];
    }

    private Segment SegmentOf(int kind, int start, int lastStep) =>
        new(filter.StateOf(kind), start, Steps: lastStep + 1 - start, UnknownStart: kind >= filter.StateCount);

    /// <summary>Draws the transition by which a state was entered just after a step.</summary>
    private Source DrawSource(int state, int step, Random random)
    {
        Source[] candidates = sources[state];
        Span<double> weights = sourceWeights.AsSpan(0, candidates.Length);
        for (int i = 0; i < candidates.Length; i++)
        {
            Source source = candidates[i];
            weights[i] = filter.Ending(step, source.Kind, source.Channel) * filter.Distributions[source.Kind].Shares[source.Exit];
        }

        return candidates[Weights.Pick(weights, random)];
    }

    /// <summary>
    /// Draws a stay's first step by inversion. It works out the probability of each start again, from the latest back, until they
    /// have used up a uniform share of their total.
    /// </summary>
    /// <param name="kind">The kind of stay.</param>
    /// <param name="channel">The channel through which it ended, or null for the open stay.</param>
    /// <param name="lastStep">Its last step.</param>
    /// <param name="total">The sum of the probabilities over all starts, as the filter found it.</param>
    /// <param name="random">The chain's random numbers.</param>
    private int DrawStart(int kind, int? channel, int lastStep, double total, Random random)
    {
        StayDistribution distribution = filter.Distributions[kind];
        double remaining = total * random.NextDouble();

        // The product of the emissions from the start to the last step, and of the survivals of all those steps but the last.
        double likelihood = 1;

        // If round-off leaves something over, the earliest start that is possible is taken.
        int picked = lastStep;
        int ages = Math.Min(lastStep + 1, distribution.AgesDrawn);
        for (int age = 0; age < ages; age++)
        {
            int start = lastStep - age;
            likelihood *= filter.Emission(start, kind);
            double hazard = channel is int ended ? distribution.Hazard(ended, age) : 1;
            double probability = filter.Entering(start, kind) * likelihood * hazard;
            if (IsPositiveAndFinite(probability))
            {
                picked = start;
                remaining -= probability;
            }

            likelihood *= distribution.Survival(age);
            if (remaining < 0 || !IsPositiveAndFinite(likelihood))
            {
                break;
            }
        }

        return picked;

        static bool IsPositiveAndFinite(double value) => value is > 0 and < double.MaxValue;
    }

    /// <summary>A transition into a state: the kind of stay that ends, the place of the state among its exits, and the channel.</summary>
    private sealed record Source(int Kind, int Exit, int Channel);
}
