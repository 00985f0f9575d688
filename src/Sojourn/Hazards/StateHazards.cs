using Sojourn.Data;
using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>
/// What is known of the stays in one state, as a source of draws of their law. Every model ends as one of these per state,
/// and every question is computed from them.
/// </summary>
/// <remarks>
/// A stay ends through a channel. With one channel, the exit is then picked by fixed shares. With one per exit, the exit
/// depends on the length. An absorbing state has none.
/// </remarks>
internal abstract class StateHazards(int[] exits, int channels)
{
    /// <summary>The states to which a stay can lead, in rising order.</summary>
    public int[] Exits { get; } = exits;

    public int Channels { get; } = channels;

    public bool IsAbsorbing => Exits.Length == 0;

    /// <summary>How the draws vary.</summary>
    public abstract Uncertainty Uncertainty { get; }

    /// <summary>The data behind the model, where it has any.</summary>
    public virtual RiskTable? Risk => null;

    /// <summary>Whether the mean stay has a posterior mean, which it lacks where the tail of the centring law is learned.</summary>
    public virtual bool HasMeanStay => Uncertainty != Uncertainty.Mixed;

    /// <summary>Whether <see cref="Predictive"/> is the posterior mean, and not only near it.</summary>
    public virtual bool HasExactPredictive => true;

    public int ChannelOf(int exit) => Channels == 1 ? 0 : exit;

    /// <summary>The balls behind an exit, which say how near zero its chance may be.</summary>
    public virtual double ExitBallsOf(int exit) => Risk is null ? double.PositiveInfinity : Risk.TimedTransitions[exit] + 1;

    /// <summary>What is known once one more stay has been seen to outlast an age; null if none can.</summary>
    public abstract StateHazards? GivenOpenStay(int age, CancellationToken cancellation);

    /// <summary>Scratch space that yields draws.</summary>
    public abstract HazardDraw<V> CreateDraw<V>(DrawScope context)
        where V : unmanaged, ILanes<V>;

    /// <summary>The law of the next stay in this state, with all that is uncertain integrated out, for steps 1 … the given one.</summary>
    public virtual PredictiveHazards Predictive(int steps)
    {
        HazardDraw<Scalar> draw = CreateDraw<Scalar>(new DrawScope(AtMeans: true));
        draw.Begin(default, 0);
        var law = new PredictiveHazards(steps, Exits.Length);
        Span<Scalar> ends = new Scalar[Channels];
        for (int step = 1; step <= steps; step++)
        {
            law.Survive[step] = draw.Hazards(step, ends).Value;
            for (int exit = 0; exit < Exits.Length; exit++)
            {
                law.Exit[exit][step] = (ends[ChannelOf(exit)] * draw.Shares[exit]).Value;
            }
        }

        return law;
    }
}

/// <summary>What the draws made by one thread for one question have in common.</summary>
/// <param name="AtMeans">Whether each urn gives its mean, so that only the hyper-parameters are drawn.</param>
internal sealed record DrawScope(bool AtMeans)
{
    private readonly Dictionary<object, object> shared = [];

    /// <summary>The scratch space of a model, made once however many solvers draw from it.</summary>
    public T GetOrCreate<T>(object model, Func<T> create)
        where T : class => (T)(shared.TryGetValue(model, out object? known) ? known : shared[model] = create());
}

internal enum Uncertainty
{
    /// <summary>Every draw is the same.</summary>
    None,

    /// <summary>The urns are independent, so a product of different urns has the product of their means as its mean.</summary>
    Conjugate,

    /// <summary>The urns share hyper-parameters.</summary>
    Mixed,
}

/// <summary>One draw of a <see cref="StateHazards"/> per lane. Any step can be asked for in any order, and gives the same answer.</summary>
internal abstract class HazardDraw<V>
    where V : unmanaged, ILanes<V>
{
    private readonly LaneBuffer<V> shares;

    protected HazardDraw(StateHazards model)
    {
        shares = new LaneBuffer<V>(model.Exits.Length);
        shares.Span.Fill(1.0);
    }

    /// <summary>Each exit's share of its channel.</summary>
    public Span<V> Shares => shares.Span;

    /// <summary>Whether the far tail is random, and so is to be drawn with <see cref="Block"/>.</summary>
    public virtual bool HasBlocks => false;

    /// <summary>Moves on to a batch of draws, as the state with this number.</summary>
    public abstract void Begin(DrawBatch batch, int state);

    /// <summary>For a stay that has reached the step: the chance of ending there through each channel, and, returned, of going on.</summary>
    public abstract V Hazards(int step, Span<V> ends);

    /// <summary>As <see cref="Hazards"/>, for a run of steps beyond the data drawn as one urn. Also gives the centring law's intensity over them.</summary>
    public virtual V Block(int first, int count, Span<V> ends, out V intensity) => throw new NotSupportedException();

    /// <summary>
    /// For a stay that has outlasted an age beyond the data, in the lanes wanted: the chance of ending through each channel
    /// and, returned, the expected steps to come.
    /// </summary>
    public abstract V Remainder(int age, in V wanted, Span<V> ends);
}
