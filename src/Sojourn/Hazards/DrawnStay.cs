using Sojourn.Data;
using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>
/// One state's stationary hazards in a batch of draws, and the distribution of a stay's end from any age. It caches the first
/// steps, which stays of many ages share.
/// </summary>
internal sealed class DrawnStay<V>
    where V : unmanaged, ILanes<V>
{
    private readonly HazardDraw<V> draw;
    private readonly LaneBuffer<V> uncached;
    private readonly LaneBuffer<V> endsLater;
    private readonly int rowLength;
    private LaneBuffer<V> cache;
    private DrawBatch? batch;
    private int cachedSteps;
    private int capacity;

    public DrawnStay(StateHazards state, DrawScope scope)
    {
        if (!state.IsStationary)
        {
            throw new ArgumentException("Hazards that depend on their context cannot be cached by step alone.", nameof(state));
        }

        State = state;
        rowLength = state.Channels + 1;
        draw = state.CreateDraw<V>(scope);
        uncached = new LaneBuffer<V>(rowLength);
        endsLater = new LaneBuffer<V>(state.Channels);
        Residual = new ResidualLife<V>(this, draw, dropsFaintTail: scope.Memory is not null);
    }

    public StateHazards State { get; }

    /// <summary>The sums over all the rest of a stay.</summary>
    public ResidualLife<V> Residual { get; }

    /// <summary>Each exit's share of its channel.</summary>
    public Span<V> Shares => draw.Shares;

    /// <summary>Makes room to cache so many steps.</summary>
    public void ReserveCache(int steps)
    {
        if (steps > capacity && !State.IsAbsorbing)
        {
            cache = new LaneBuffer<V>(steps * rowLength, zeroed: false);
            capacity = steps;
            cachedSteps = 0;
        }
    }

    /// <summary>Moves on to a batch of draws of the state with this number, unless it is there already.</summary>
    public void Begin(DrawBatch next, int state)
    {
        if (batch != next && !State.IsAbsorbing)
        {
            draw.Begin(next, state);
            batch = next;
            cachedSteps = 0;
            Residual.Reset();
        }
    }

    /// <summary>The hazard of each channel at a step, and then the probability of surviving it. Valid until the next call.</summary>
    public ReadOnlySpan<V> HazardsAt(int step)
    {
        if (step <= cachedSteps)
        {
            return cache.Span.Slice((step - 1) * rowLength, rowLength);
        }

        // The cache holds an unbroken run of steps from the first.
        Span<V> row = uncached.Span;
        if (step == cachedSteps + 1 && step <= capacity)
        {
            row = cache.Span.Slice(cachedSteps * rowLength, rowLength);
            cachedSteps++;
        }

        row[^1] = draw.Hazards(step, StayContext.None, row[..^1]);
        return row;
    }

    /// <summary>Draws the steps up to an age, if there is room, so that those after it are cached too.</summary>
    public void CacheUpTo(int age)
    {
        while (cachedSteps < age && age < capacity)
        {
            HazardsAt(cachedSteps + 1);
        }
    }

    /// <summary>Follows a stay that has outlasted an age, for some more steps.</summary>
    /// <param name="age">The steps that it has outlasted.</param>
    /// <param name="weight">The factor on every probability.</param>
    /// <param name="steps">How far to follow it.</param>
    /// <param name="ends">At channel·stride + t, gains the probability that it ends t steps on through that channel.</param>
    /// <param name="stride">The distance between the channels' rows.</param>
    /// <returns>The last t at which it could still end.</returns>
    public int AddEnds(int age, in V weight, int steps, Span<V> ends, int stride)
    {
        V survival = 1.0;
        int t = 0;
        while (t < steps && V.Any(survival))
        {
            t++;
            ReadOnlySpan<V> hazards = HazardsAt(age + t);
            for (int channel = 0; channel < hazards.Length - 1; channel++)
            {
                ends[(channel * stride) + t] += (hazards[channel] * survival * weight).FlushBelow(Underflow.Tiny);
            }

            survival = (survival * hazards[^1]).FlushBelow(Underflow.NegligibleSurvival);
        }

        return t;
    }

    /// <summary>The same from a position, whose age may be only a lower bound.</summary>
    public void AddEnds(in Position position, in V weight, int steps, Span<V> ends, int stride)
    {
        if (position.UnknownStart)
        {
            AddEndsOfUnknownAge(position.Age, weight, steps, ends, stride);
        }
        else
        {
            AddEnds(position.Age, weight, steps, ends, stride);
        }
    }

    /// <summary>
    /// Each age from the least up is weighted by its survival. Summed over those ages, the probability of ending t steps on is that
    /// of ending at any step after minAge + t − 1, over the mean residual life.
    /// </summary>
    private void AddEndsOfUnknownAge(int minAge, in V weight, int steps, Span<V> ends, int stride)
    {
        Span<V> later = endsLater.Span;
        V meanResidual = Residual.MeanSharingTail(minAge, steps, later);
        V scale = weight / meanResidual;
        V survival = 1.0;
        for (int t = 1; t <= steps && V.Any(survival); t++)
        {
            ReadOnlySpan<V> hazards = HazardsAt(minAge + t);
            V alive = V.Less(0.0, survival);
            for (int channel = 0; channel < later.Length; channel++)
            {
                ends[(channel * stride) + t] += alive & (later[channel] * scale).FlushBelow(Underflow.Tiny);
                later[channel] -= hazards[channel] * survival;
            }

            survival = (survival * hazards[^1]).FlushBelow(Underflow.NegligibleSurvival);
        }
    }
}
