using Sojourn.Numerics;

namespace Sojourn;

/// <summary>The drawn law of one state's stays, from any age. It remembers the first urns, which many ages share.</summary>
internal sealed class DrawnStay<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>A stay is followed no further once its survival is below this, which changes no digit of a probability near 1.</summary>
    public const double Negligible = 1e-18;

    /// <summary>Two numbers above this have a product that is not subnormal.</summary>
    public const double Tiny = 1e-150;

    /// <summary>Urns are drawn at least this far past the data before a sum is closed with the centring law's remainder.</summary>
    private const int StepsPastData = 256;

    private readonly StayDraw<V> draw;
    private readonly LaneBuffer<V> remembered, scratch, eventually;
    private readonly int width, capacity;
    private int filled;

    public DrawnStay(StayModel model, int rememberedSteps, DrawContext context)
    {
        (Model, width, capacity) = (model, model.Channels + 1, model.IsAbsorbing ? 0 : rememberedSteps);
        draw = model.CreateDraw<V>(context);
        remembered = new LaneBuffer<V>(capacity * width, zeroed: false);
        scratch = new LaneBuffer<V>(width);
        eventually = new LaneBuffer<V>(model.Channels);
    }

    public StayModel Model { get; }

    /// <summary>Each exit's share of its channel.</summary>
    public Span<V> Shares => draw.Shares;

    public void Begin(in V keys)
    {
        draw.Begin(keys);
        filled = 0;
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

    /// <summary>As <see cref="AddEnds"/>, where the age is only known to be at least the one given; each is weighted by its survival.</summary>
    public void AddEndsOfUnknownAge(int leastAge, in V weight, int steps, Span<V> ends, int stride)
    {
        // Summed over ages, the chance of ending t steps on is that of ending after leastAge + t − 1, over the mean remainder.
        Span<V> later = eventually.Span;
        V scale = weight / Outlook(leastAge, later, out _), survival = 1.0;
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

    /// <summary>
    /// For a stay that has outlasted an age: the expected steps to come, the part of them that lies beyond the longest stay
    /// seen, and the chance of ending at last through each channel.
    /// </summary>
    public V Outlook(int age, Span<V> ends, out V beyondData) => Sum(age, ends, out beyondData, byLength: false);

    /// <summary>As <see cref="Outlook"/>, where the age is only known to be at least the one given. Longer stays then weigh more.</summary>
    public V OutlookOfUnknownAge(int leastAge, Span<V> ends, out V beyondData)
    {
        V scale = 1.0 / Outlook(leastAge, ends, out _), steps = Sum(leastAge, ends, out beyondData, byLength: true);
        foreach (ref V end in ends)
        {
            end *= scale;
        }

        beyondData *= scale;
        return steps * scale;
    }

    /// <summary>Sums the survival and the endings over all later steps, each weighted by its number if so asked.</summary>
    private V Sum(int age, Span<V> ends, out V beyondData, bool byLength)
    {
        int seen = Model.Risk?.Steps ?? 0, first = age;
        int last = Model.Uncertainty == Uncertainty.None ? age : Math.Max(age, seen) + Math.Max(StepsPastData, seen);
        V survival = 1.0, within = default;
        beyondData = default;
        ends.Clear();
        for (; age < last && V.Any(survival); age++)
        {
            V term = byLength ? survival * (age - first + 1) : survival;
            (age < seen ? ref within : ref beyondData) += term;
            ReadOnlySpan<V> urn = Urn(age + 1);
            for (int channel = 0; channel < ends.Length; channel++)
            {
                ends[channel] += urn[channel] * term;
            }

            survival = (survival * urn[^1]).FlushBelow(Negligible);
        }

        if (V.Any(survival))
        {
            // The weighted remainder is taken as that of a geometric law with the same mean.
            Span<V> rest = scratch.Span[..^1];
            V mean = V.Min(draw.Remainder(age, survival, rest), 1e100), term = byLength ? survival * (mean + (age - first)) : survival;
            beyondData += term * mean;
            for (int channel = 0; channel < ends.Length; channel++)
            {
                ends[channel] += rest[channel] * term;
            }
        }

        return within + beyondData;
    }
}

/// <summary>One draw per lane of every state's law. A state is drawn when it is first asked for.</summary>
internal sealed class DrawnKernel<V>(StayModel[] kernel, int rememberedSteps, DrawContext context)
    where V : unmanaged, ILanes<V>
{
    private readonly DrawnStay<V>?[] states = new DrawnStay<V>[kernel.Length];
    private readonly bool[] begun = new bool[kernel.Length];
    private DrawBatch batch;

    public DrawnStay<V> this[int state]
    {
        get
        {
            DrawnStay<V> stay = states[state] ??= new DrawnStay<V>(kernel[state], rememberedSteps, context);
            if (!begun[state])
            {
                stay.Begin(batch.Keys<V>(state));
                begun[state] = true;
            }

            return stay;
        }
    }

    public DrawnKernel<V> Begin(DrawBatch next)
    {
        batch = next;
        Array.Clear(begun);
        return this;
    }
}
