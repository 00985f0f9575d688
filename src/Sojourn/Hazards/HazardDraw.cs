using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>
/// One posterior draw of a state's hazards in each vector lane. Steps can be asked for in any order, and a step that is asked for
/// twice gives the same answer.
/// </summary>
internal abstract class HazardDraw<V>
    where V : unmanaged, ILanes<V>
{
    private readonly LaneBuffer<V> shares;

    protected HazardDraw(StateHazards state)
    {
        shares = new LaneBuffer<V>(state.Exits.Length);
        shares.Span.Fill(1.0);
    }

    /// <summary>Each exit's share of its channel.</summary>
    public Span<V> Shares => shares.Span;

    /// <summary>Whether the hazards far beyond the data are random, and so are to be drawn with <see cref="BlockHazards"/>.</summary>
    public virtual bool HasRandomTail => false;

    /// <summary>Moves on to a batch of draws. The state's number picks its random stream.</summary>
    public abstract void Begin(DrawBatch batch, int state);

    /// <summary>The hazards of a stay that has reached a step.</summary>
    /// <param name="step">The time in state, from 1.</param>
    /// <param name="context">All else that the hazards may depend on.</param>
    /// <param name="hazards">Receives the probability of ending at this step through each channel.</param>
    /// <returns>The probability of surviving the step.</returns>
    public abstract V Hazards(int step, in StayContext context, Span<V> hazards);

    /// <summary>
    /// As <see cref="Hazards"/>, for a run of steps beyond the data that is drawn as one urn. For stationary hazards only.
    /// </summary>
    /// <param name="first">The first step of the run.</param>
    /// <param name="count">The number of steps in it.</param>
    /// <param name="hazards">Receives the probability of ending within the run through each channel.</param>
    /// <param name="intensity">Receives the centring distribution's cumulative hazard over the run.</param>
    public virtual V BlockHazards(int first, int count, Span<V> hazards, out V intensity) => throw new NotSupportedException();

    /// <summary>The expected steps to come for a stay that has outlasted an age beyond the data. For stationary hazards only.</summary>
    /// <param name="age">The steps that the stay has outlasted.</param>
    /// <param name="wanted">Not zero in the lanes that need an answer.</param>
    /// <param name="eventual">Receives the probability of ending through each channel, whenever that is.</param>
    public abstract V MeanResidualLife(int age, in V wanted, Span<V> eventual);
}
