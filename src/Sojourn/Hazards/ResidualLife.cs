using Sojourn.Data;
using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>Sums over all the rest of a drawn stay: its expected steps to come, and the channel through which it ends at last.</summary>
/// <param name="stay">The stay's hazards, step by step.</param>
/// <param name="draw">Their source, for what lies beyond the data.</param>
/// <param name="dropsFaintTail">Whether a sum simply ends where survival is faint. Closing it would cost more than all its steps.</param>
internal sealed class ResidualLife<V>(DrawnStay<V> stay, HazardDraw<V> draw, bool dropsFaintTail)
    where V : unmanaged, ILanes<V>
{
    /// <summary>A sum draws at least so many steps one by one, and all that the data reach.</summary>
    private const int SingleSteps = 256;

    /// <summary>
    /// After those it draws blocks of steps, each as long as the age divided by this. The cost then grows only with the logarithm
    /// of the stay's length.
    /// </summary>
    private const int BlocksPerAge = 32;

    /// <summary>Blocks stop at this age, before it overflows.</summary>
    private const int OldestBlock = 1_000_000_000;

    /// <summary>Below this survival, a sum is closed with the mean residual life of the centring distribution.</summary>
    private const double ClosingSurvival = 1e-10;

    /// <summary>Caps a mean that may be infinite, so that its products stay finite.</summary>
    private const double MaxMean = 1e100;

    /// <summary>A floor on a block's cumulative hazard, which avoids cancellation in the mean time at which it is left.</summary>
    private const double MinBlockIntensity = 1e-4;

    /// <summary>Stays of unknown age share one sum to infinity, from the next multiple of this age.</summary>
    private const int SharedAges = 64;

    // Each value holds the probability of each channel, and then the mean residual life.
    private readonly Dictionary<(int Age, int Anchor), V[]> sharedSums = [];
    private readonly LaneBuffer<V> tailEnds = new(stay.State.Channels);

    /// <summary>Forgets the sums of the last batch.</summary>
    public void Reset() => sharedSums.Clear();

    /// <summary>The expected steps to come from a position.</summary>
    /// <param name="position">The stay's age, or a lower bound on it.</param>
    /// <param name="eventual">Receives the probability of ending through each channel.</param>
    /// <param name="beyondData">Receives the part of those steps that lies beyond the longest stay seen.</param>
    public V Mean(in Position position, Span<V> eventual, out V beyondData)
    {
        V mean = Sum(position.Age, eventual, out beyondData, lengthBiased: false);
        if (!position.UnknownStart)
        {
            return mean;
        }

        // A stay met at an unknown age is more likely to be a long one, in proportion to its residual life.
        V scale = 1.0 / mean;
        V biased = Sum(position.Age, eventual, out beyondData, lengthBiased: true);
        foreach (ref V probability in eventual)
        {
            probability *= scale;
        }

        beyondData *= scale;
        return biased * scale;
    }

    /// <summary>The mean residual life at an age, with at least so many steps drawn singly, and the tail shared between calls.</summary>
    public V MeanSharingTail(int age, int singleSteps, Span<V> eventual)
    {
        int anchor = (1 + ((age + singleSteps) / SharedAges)) * SharedAges;
        V[] sums = SharedSums(age, anchor);
        sums.AsSpan(..^1).CopyTo(eventual);
        return sums[^1];
    }

    /// <summary>The sums from an age, with single steps up to an anchor, whose own sums then give the rest.</summary>
    private V[] SharedSums(int age, int anchor)
    {
        if (sharedSums.TryGetValue((age, anchor), out V[]? known))
        {
            return known;
        }

        var sums = new V[stay.State.Channels + 1];
        sharedSums[(age, anchor)] = sums;
        if (age == anchor)
        {
            sums[^1] = Sum(age, sums.AsSpan(..^1), out _, lengthBiased: false);
            return sums;
        }

        V survival = 1.0;
        for (; age < anchor && V.Any(survival); age++)
        {
            ReadOnlySpan<V> hazards = stay.HazardsAt(age + 1);
            AddWeighted(hazards, survival, sums.AsSpan(..^1));
            sums[^1] += survival;
            survival = (survival * hazards[^1]).FlushBelow(Underflow.NegligibleSurvival);
        }

        if (V.Any(survival))
        {
            AddWeighted(SharedSums(anchor, anchor), survival, sums);
        }

        return sums;
    }

    /// <summary>Sums the survival and the endings over all later steps. With length bias, each step is weighted by its number.</summary>
    private V Sum(int firstAge, Span<V> eventual, out V beyondData, bool lengthBiased)
    {
        int longestSeen = stay.State.LongestStaySeen;
        int lastSingle = stay.State.Uncertainty == Uncertainty.None ? firstAge : Math.Max(firstAge + SingleSteps, longestSeen);
        V survival = 1.0;
        V withinData = default;
        beyondData = default;
        eventual.Clear();

        int age = firstAge;
        for (; age < lastSingle && V.Any(survival); age++)
        {
            V term = lengthBiased ? survival * (age - firstAge + 1) : survival;
            if (age < longestSeen)
            {
                withinData += term;
            }
            else
            {
                beyondData += term;
            }

            ReadOnlySpan<V> hazards = stay.HazardsAt(age + 1);
            AddWeighted(hazards, term, eventual);
            survival = (survival * hazards[^1]).FlushBelow(Underflow.NegligibleSurvival);
        }

        while (V.Any(survival))
        {
            // Without length bias every step has the weight 1, which null stands for.
            int? stepsSoFar = lengthBiased ? age - firstAge : null;
            CloseFaintLanes(age, stepsSoFar, ref survival, ref beyondData, eventual);
            if (V.Any(survival))
            {
                AddBlock(age, stepsSoFar, ref survival, ref beyondData, eventual);
            }

            age += BlockLength(age);
        }

        return withinData + beyondData;
    }

    /// <summary>Ends the sum in the lanes that need no more draws. Each decides alone, so no draw depends on its neighbours.</summary>
    private void CloseFaintLanes(int age, int? stepsSoFar, ref V survival, ref V sum, Span<V> eventual)
    {
        bool canDrawBlock = draw.HasRandomTail && age < OldestBlock;
        V closing = canDrawBlock ? survival & V.Less(survival, ClosingSurvival) : survival;
        if (!V.Any(closing))
        {
            return;
        }

        if (canDrawBlock && dropsFaintTail)
        {
            survival -= closing;
            return;
        }

        V mean = V.Min(draw.MeanResidualLife(age, closing, tailEnds.Span), MaxMean);
        V weight = stepsSoFar is int earlier ? closing * (mean + earlier) : closing;
        sum += weight * mean;
        AddWeighted(tailEnds.Span, weight, eventual);
        survival -= closing;
    }

    /// <summary>Adds the next block of steps, which is drawn as one urn.</summary>
    private void AddBlock(int age, int? stepsSoFar, ref V survival, ref V sum, Span<V> eventual)
    {
        int count = BlockLength(age);
        V surviveBlock = draw.BlockHazards(age + 1, count, tailEnds.Span, out V intensity);

        // A stay that ends within the block does so at the mean of a truncated exponential distribution.
        V rate = V.Max(intensity, MinBlockIntensity);
        V endsAfter = V.Max((count / rate) - (count / LaneMath.ExpM1(rate)) + 0.5, 1.0);
        V stepsInBlock = (surviveBlock * count) + ((1.0 - surviveBlock) * endsAfter);

        V bias = stepsSoFar is int earlier ? endsAfter + earlier : 1.0;
        sum += survival * stepsInBlock * bias;
        AddWeighted(tailEnds.Span, survival * bias, eventual);
        survival = (survival * surviveBlock).FlushBelow(Underflow.NegligibleSurvival);
    }

    private static int BlockLength(int age) => age / BlocksPerAge;

    private static void AddWeighted(ReadOnlySpan<V> terms, in V weight, Span<V> sums)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += terms[i] * weight;
        }
    }
}
