using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Ingestion;
using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>
/// The forward filter of a hidden semi-Markov model, for one series at a time. It records what <see cref="BackwardSampler"/> needs
/// to draw a path. See docs/methods.md, "Hidden states".
/// </summary>
/// <remarks>
/// It follows kinds of stay. Each state has one kind, with the state's number. Where first stays began at an unknown time, each state
/// has a second kind for those, numbered after all the states. At each step, for each kind,
/// <code>
/// forward    = emission · (continuing + entering), scaled so that all kinds sum to 1
/// continuing = Σ over the stay's starts of forward(start) · survival(age)
/// ending     = Σ over the stay's starts of forward(start) · hazard(age), for each channel
/// entering   = Σ over the kinds that lead to it of ending · the exit's share of its channel
/// </code>
/// The last three are given the rows so far, and carry over to the next step. <see cref="Cohorts"/> does the sums over starts.
/// </remarks>
internal sealed class PathFilter : ILaneJob<bool>
{
    /// <summary>An emission is at least e⁻²³⁰, or about 1e-100, of the step's likeliest, unless it is zero.</summary>
    private const double MinLogEmission = -230;

    /// <summary>Stands for the logarithm of zero. It is finite, so that subtracting it does not give NaN.</summary>
    private const double LogOfZero = -1e300;

    /// <summary>A probability that is left over from a sum and is below this is taken for rounding.</summary>
    private const double Rounding = 1e-10;

    private readonly Cohorts[] kinds;
    private readonly bool[] isExact;
    private readonly bool hasExactStates;

    // The channels of all kinds are numbered one after another.
    private readonly int[] firstChannel;
    private readonly int channelCount;

    /// <summary>By state and step, the density of the row relative to that in the step's likeliest state.</summary>
    private readonly double[][] densities;

    // What the filter records: by step and kind, by step and kind, and by step and channel.
    private readonly double[] enteringAtStep;
    private readonly double[] emissionAtStep;
    private readonly double[] endingAtStep;

    /// <summary>By kind, the forward probability at the latest step.</summary>
    private readonly double[] forward;

    private readonly double[] logScores;

    // The arguments of Filter, which a lane job cannot take as parameters.
    private Timeline? data;
    private int subject;
    private double[] initial = [];
    private bool keepsScores;

    /// <param name="distributions">How each kind of stay ends.</param>
    /// <param name="isExact">For each state, whether it can be entered only at a step that has a row.</param>
    /// <param name="maxSteps">The most steps of any series.</param>
    public PathFilter(StayDistribution[] distributions, bool[] isExact, int maxSteps)
    {
        Distributions = distributions;
        StateCount = isExact.Length;
        this.isExact = isExact;
        hasExactStates = isExact.Contains(true);
        kinds = Array.ConvertAll(distributions, distribution => new Cohorts(distribution, maxSteps));

        firstChannel = new int[kinds.Length];
        for (int kind = 0; kind < kinds.Length; kind++)
        {
            firstChannel[kind] = channelCount;
            channelCount += distributions[kind].Channels;
        }

        densities = Array.ConvertAll(isExact, _ => new double[maxSteps + StayDistribution.Padding]);
        logScores = new double[maxSteps + StayDistribution.Padding];
        enteringAtStep = new double[(long)maxSteps * kinds.Length];
        emissionAtStep = new double[(long)maxSteps * kinds.Length];
        endingAtStep = new double[(long)maxSteps * channelCount];
        forward = new double[kinds.Length];
    }

    public LaneWidth Width { get; init; }

    /// <summary>How each kind of stay ends.</summary>
    public StayDistribution[] Distributions { get; }

    public int StateCount { get; }

    /// <summary>The length of the series that was last filtered.</summary>
    public int Steps { get; private set; }

    /// <summary>The probability of each kind at the last step, given all the rows.</summary>
    public ReadOnlySpan<double> AtLastStep => forward;

    public int StateOf(int kind) => kind < StateCount ? kind : kind - StateCount;

    /// <summary>The probability that a stay of a kind begins at a step, given the rows before it.</summary>
    public double Entering(int step, int kind) => enteringAtStep[(step * kinds.Length) + kind];

    /// <summary>The density of a step's row in a kind of stay, divided by its density given the rows before it.</summary>
    public double Emission(int step, int kind) => emissionAtStep[(step * kinds.Length) + kind];

    /// <summary>The probability that a stay of a kind ends at a step through a channel, given the rows up to that step.</summary>
    public double Ending(int step, int kind, int channel) => endingAtStep[(step * channelCount) + firstChannel[kind] + channel];

    /// <summary>Filters one subject's series.</summary>
    /// <param name="data">The rows.</param>
    /// <param name="subject">Whose rows.</param>
    /// <param name="emission">The distribution of a row.</param>
    /// <param name="parameters">Each state's parameters of it.</param>
    /// <param name="initial">The probability of beginning with each kind of stay.</param>
    public void Filter(Timeline data, int subject, Emission emission, double[][] parameters, double[] initial)
    {
        this.data = data;
        this.subject = subject;
        this.initial = initial;
        Steps = data.StepsOf(subject);
        for (int state = 0; state < StateCount; state++)
        {
            emission.LogDensities(parameters[state], data.Rows(subject, 0, Steps), densities[state].AsSpan(0, Steps));
        }

        bool isPossible = Width.Run(this);
        foreach (Cohorts cohorts in kinds)
        {
            cohorts.Clear(Steps);
        }

        if (!isPossible)
        {
            throw Visits.NoPathFor(data.Series.Tracks[subject]);
        }
    }

    /// <summary>As <see cref="Filter"/>, and gives the log density of each row given those before it. Valid until the next call.</summary>
    public ReadOnlySpan<double> Score(Timeline data, int subject, Emission emission, double[][] parameters, double[] initial)
    {
        keepsScores = true;
        Filter(data, subject, emission, parameters, initial);
        keepsScores = false;
        return logScores.AsSpan(0, Steps);
    }

    /// <summary>Each state and age of the stay that is open at the last step, with its probability given all the rows.</summary>
    public List<Position> LastPositions()
    {
        var positions = new List<Position>();
        for (int kind = 0; kind < kinds.Length; kind++)
        {
            StayDistribution distribution = Distributions[kind];
            double unaccounted = forward[kind];

            // The product of the emissions from the stay's start, and of its survivals before the last step.
            double likelihood = 1;
            int ages = Math.Min(Steps, distribution.AgesDrawn);
            for (int age = 0; age < ages && unaccounted > Rounding; age++)
            {
                int start = Steps - 1 - age;
                likelihood *= Emission(start, kind);
                double probability = Entering(start, kind) * likelihood;
                if (probability is > 0 and < double.MaxValue)
                {
                    positions.Add(new Position(StateOf(kind), age, UnknownStart: kind >= StateCount, probability));
                    unaccounted -= probability;
                }

                likelihood *= distribution.Survival(age);
            }
        }

        return positions;
    }

    /// <summary>The forward pass. Returns whether any path can give the rows.</summary>
    bool ILaneJob<bool>.Run<V>()
    {
        ExponentiateDensities<V>();

        int kindCount = kinds.Length;
        Span<double> continuing = stackalloc double[kindCount];

        // What arrives from the step before enters, unless it is negligible or its state cannot be entered at this step.
        Span<double> arriving = stackalloc double[kindCount];
        initial.CopyTo(arriving);
        for (int step = 0; step < Steps; step++)
        {
            Span<double> entering = enteringAtStep.AsSpan(step * kindCount, kindCount);
            Span<double> emission = emissionAtStep.AsSpan(step * kindCount, kindCount);
            bool barsExactStates = hasExactStates && step > 0 && !HasRow(step);

            double total = 0;
            for (int kind = 0; kind < kindCount; kind++)
            {
                int state = StateOf(kind);
                bool isRuledOut = (barsExactStates && isExact[state]) || arriving[kind] < Underflow.Tiny;
                entering[kind] = isRuledOut ? 0 : arriving[kind];
                emission[kind] = densities[state][step];
                forward[kind] = emission[kind] * (continuing[kind] + entering[kind]);
                total += forward[kind];
                arriving[kind] = 0;
            }

            // A user's own emission may give NaN.
            if (total == 0 || double.IsNaN(total))
            {
                return false;
            }

            if (keepsScores)
            {
                logScores[step] += Math.Log(total);
            }

            double scale = 1 / total;
            for (int kind = 0; kind < kindCount; kind++)
            {
                Cohorts cohorts = kinds[kind];
                Span<double> ending = endingAtStep.AsSpan((step * channelCount) + firstChannel[kind], cohorts.Distribution.Channels);
                forward[kind] *= scale;
                emission[kind] *= scale;
                continuing[kind] = cohorts.Advance<V>(step, entering[kind], emission[kind], forward[kind], ending);
                AddArrivals(cohorts.Distribution, ending, arriving);
            }
        }

        return true;
    }

    /// <summary>Shares out the stays that end among the states that they lead to, where they arrive at the next step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddArrivals(StayDistribution distribution, Span<double> ending, Span<double> arriving)
    {
        int[] exits = distribution.Exits;
        double[] shares = distribution.Shares;
        for (int exit = 0; exit < exits.Length; exit++)
        {
            int channel = ending.Length == 1 ? 0 : exit;
            arriving[exits[exit]] += ending[channel] * shares[exit];
        }
    }

    private static Span<V> AsVectors<V>(double[] values)
        where V : unmanaged, ILanes<V> => MemoryMarshal.Cast<double, V>(values.AsSpan());

    private bool HasRow(int step) => data!.IsObserved(data.Offsets[subject] + step);

    /// <summary>Turns log densities into ratios to each step's largest, and starts the step's score from that largest.</summary>
    private void ExponentiateDensities<V>()
        where V : unmanaged, ILanes<V>
    {
        for (int block = 0; block * V.Count < Steps; block++)
        {
            V maxLog = LogOfZero;
            foreach (double[] ofState in densities)
            {
                maxLog = V.Max(maxLog, AsVectors<V>(ofState)[block]);
            }

            foreach (double[] ofState in densities)
            {
                ref V density = ref AsVectors<V>(ofState)[block];
                V isPossible = V.Less(double.NegativeInfinity, density);
                density = isPossible & V.Exp(V.Max(density - maxLog, MinLogEmission));
            }

            AsVectors<V>(logScores)[block] = maxLog;
        }
    }
}
