using Sojourn.Data;
using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>The drawn law of one state's stays, from any age. It remembers the first urns, which many ages share.</summary>
internal sealed class DrawnStay<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>A stay is followed no further once its survival is below this, which changes no digit of a probability near 1.</summary>
    public const double Negligible = 1e-18;

    /// <summary>Two numbers above this have a product that is not subnormal.</summary>
    public const double Tiny = 1e-150;

    /// <summary>Beyond the data and the first steps, a sum to infinity draws blocks of steps, each this part of its age.</summary>
    private const int FirstSteps = 256,
        BlocksPerAge = 32,
        OldestBlock = 1_000_000_000;

    /// <summary>Below this survival, the sum is closed with the centring law's remainder.</summary>
    private const double Closing = 1e-10;

    /// <summary>Stays of unknown age share one sum to infinity, from the next multiple of this age.</summary>
    private const int SharedAges = 64;

    private readonly Dictionary<(int Age, int Anchor), V[]> outlooks = [];
    private readonly HazardDraw<V> draw;
    private readonly LaneBuffer<V> scratch,
        eventually;
    private readonly int width;
    private LaneBuffer<V> remembered;
    private DrawBatch? batch;
    private int filled,
        capacity;

    public DrawnStay(StateHazards model, DrawScope context)
    {
        (Model, width) = (model, model.Channels + 1);
        draw = model.CreateDraw<V>(context);
        scratch = new LaneBuffer<V>(width);
        eventually = new LaneBuffer<V>(model.Channels);
    }

    public StateHazards Model { get; }

    /// <summary>Each exit's share of its channel.</summary>
    public Span<V> Shares => draw.Shares;

    /// <summary>Makes room to remember so many urns.</summary>
    public void Reserve(int steps)
    {
        if (steps > capacity && !Model.IsAbsorbing)
        {
            (remembered, capacity, filled) = (new LaneBuffer<V>(steps * width, zeroed: false), steps, 0);
        }
    }

    /// <summary>Moves on to a batch of draws of the state with this number, unless it is there already.</summary>
    public void Begin(DrawBatch next, int state)
    {
        if (batch != next && !Model.IsAbsorbing)
        {
            draw.Begin(next, state);
            (batch, filled) = (next, 0);
            outlooks.Clear();
        }
    }

    /// <summary>The hazard of each channel at a step, and then the chance of going on. Valid until the next call.</summary>
    public ReadOnlySpan<V> Urn(int step)
    {
        if (step <= filled)
        {
            return remembered.Span.Slice((step - 1) * width, width);
        }

        Span<V> urn = step == filled + 1 && step <= capacity ? remembered.Span.Slice(filled++ * width, width) : scratch.Span;
        urn[^1] = draw.Hazards(step, urn[..^1]);
        return urn;
    }

    /// <summary>Draws the urns up to an age, if there is room, so that those after it are remembered too.</summary>
    public void Remember(int age)
    {
        while (filled < age && age < capacity)
        {
            Urn(filled + 1);
        }
    }

    /// <summary>
    /// Follows a stay that has outlasted an age. Adds to ends[channel·stride + t] the weighted chance that it ends t steps on,
    /// for t up to steps, and gives the last t at which it still could.
    /// </summary>
    public int AddEnds(int age, in V weight, int steps, Span<V> ends, int stride)
    {
        V survival = 1.0;
        int t = 0;
        while (t < steps && V.Any(survival))
        {
            ReadOnlySpan<V> urn = Urn(age + ++t);
            for (int channel = 0; channel < urn.Length - 1; channel++)
            {
                ends[(channel * stride) + t] += (urn[channel] * survival * weight).FlushBelow(Tiny);
            }

            survival = (survival * urn[^1]).FlushBelow(Negligible);
        }

        return t;
    }

    /// <summary>The same for a cell of a start, whose age may be only a bound.</summary>
    public void AddEnds(in Position cell, in V weight, int steps, Span<V> ends, int stride)
    {
        if (cell.UnknownStart)
        {
            AddEndsOfUnknownAge(cell.Age, weight, steps, ends, stride);
        }
        else
        {
            AddEnds(cell.Age, weight, steps, ends, stride);
        }
    }

    /// <summary>Each age from the least up is weighted by its survival.</summary>
    private void AddEndsOfUnknownAge(int leastAge, in V weight, int steps, Span<V> ends, int stride)
    {
        // Summed over ages, the chance of ending t steps on is that of ending after leastAge + t − 1, over the mean remainder.
        Span<V> later = eventually.Span;
        V[] outlook = SharedOutlook(leastAge, (1 + ((leastAge + steps) / SharedAges)) * SharedAges);
        outlook.AsSpan(..^1).CopyTo(later);
        V scale = weight / outlook[^1],
            survival = 1.0;
        for (int t = 1; t <= steps && V.Any(survival); t++)
        {
            ReadOnlySpan<V> urn = Urn(leastAge + t);
            V alive = V.Less(0.0, survival);
            for (int channel = 0; channel < later.Length; channel++)
            {
                ends[(channel * stride) + t] += alive & (later[channel] * scale).FlushBelow(Tiny);
                later[channel] -= urn[channel] * survival;
            }

            survival = (survival * urn[^1]).FlushBelow(Negligible);
        }
    }

    /// <summary>The chance of each channel and then the steps to come, as <see cref="Outlook"/> gives them, with every urn up to the anchor drawn singly.</summary>
    private V[] SharedOutlook(int age, int anchor)
    {
        if (outlooks.TryGetValue((age, anchor), out V[]? known))
        {
            return known;
        }

        V[] outlook = outlooks[(age, anchor)] = new V[width];
        if (age == anchor)
        {
            outlook[^1] = Outlook(age, outlook.AsSpan(..^1), out _);
            return outlook;
        }

        V survival = 1.0;
        for (; age < anchor && V.Any(survival); age++)
        {
            ReadOnlySpan<V> urn = Urn(age + 1);
            Add(urn, survival, outlook.AsSpan(..^1));
            outlook[^1] += survival;
            survival = (survival * urn[^1]).FlushBelow(Negligible);
        }

        if (V.Any(survival))
        {
            Add(SharedOutlook(anchor, anchor), survival, outlook);
        }

        return outlook;
    }

    /// <summary>
    /// For a stay that has outlasted an age: the expected steps to come, the part of them that lies beyond the longest stay
    /// seen, and the chance of ending at last through each channel.
    /// </summary>
    public V Outlook(int age, Span<V> ends, out V beyondData) => Sum(age, ends, out beyondData, byLength: false);

    /// <summary>As <see cref="Outlook"/>, where the age is only known to be at least the one given. Longer stays then weigh more.</summary>
    public V OutlookOfUnknownAge(int leastAge, Span<V> ends, out V beyondData)
    {
        V scale = 1.0 / Outlook(leastAge, ends, out _),
            steps = Sum(leastAge, ends, out beyondData, byLength: true);
        foreach (ref V end in ends)
        {
            end *= scale;
        }

        beyondData *= scale;
        return steps * scale;
    }

    /// <summary>Sums the survival and the endings over all later steps, each weighted by its number if so asked. The first are drawn singly.</summary>
    private V Sum(int age, Span<V> ends, out V beyondData, bool byLength)
    {
        int seen = Model.Risk?.LongestStay ?? 0,
            first = age;
        int last = Model.Uncertainty == Uncertainty.None ? age : Math.Max(age + FirstSteps, seen);
        V survival = 1.0,
            within = default;
        beyondData = default;
        ends.Clear();
        for (; age < last && V.Any(survival); age++)
        {
            V term = byLength ? survival * (age - first + 1) : survival;
            (age < seen ? ref within : ref beyondData) += term;
            ReadOnlySpan<V> urn = Urn(age + 1);
            Add(urn, term, ends);
            survival = (survival * urn[^1]).FlushBelow(Negligible);
        }

        Span<V> rest = scratch.Span[..^1];
        for (int count; V.Any(survival); age += count)
        {
            // Each lane is closed on its own, so that a draw does not depend on its neighbours.
            V closing = survival & (draw.HasBlocks && age < OldestBlock ? V.Less(survival, Closing) : V.FromBits(ulong.MaxValue));
            if (V.Any(closing))
            {
                V mean = V.Min(draw.Remainder(age, closing, rest), 1e100),
                    weight = byLength ? closing * (mean + (age - first)) : closing;
                beyondData += weight * mean;
                Add(rest, weight, ends);
                survival -= closing;
            }

            count = age / BlocksPerAge;
            if (V.Any(survival))
            {
                // A stay that ends within a block is taken to do so where the centring law expects it to.
                V goOn = draw.Block(age + 1, count, rest, out V intensity),
                    x = V.Max(intensity, 1e-4);
                V endsAfter = V.Max((count / x) - (count / LaneMath.ExpM1(x)) + 0.5, 1.0),
                    steps = (goOn * count) + ((1.0 - goOn) * endsAfter);
                beyondData += survival * steps * (byLength ? endsAfter + (age - first) : 1.0);
                Add(rest, byLength ? survival * (endsAfter + (age - first)) : survival, ends);
                survival = (survival * goOn).FlushBelow(Negligible);
            }
        }

        return within + beyondData;
    }

    private static void Add(ReadOnlySpan<V> chances, in V weight, Span<V> ends)
    {
        for (int channel = 0; channel < ends.Length; channel++)
        {
            ends[channel] += chances[channel] * weight;
        }
    }
}
