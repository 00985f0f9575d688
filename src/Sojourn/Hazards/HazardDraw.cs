using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>
/// One posterior draw of a state's hazards in each vector lane. Steps can be asked for in any order, and a step that is asked for
/// twice gives the same answer.
/// </summary>
internal abstract class HazardDraw<V>
    where V : unmanaged, ILanes<V>
{
    private readonly V[] shares;
    private readonly V[] channelHazards;

    protected HazardDraw(StateHazards state)
    {
        shares = new V[state.Exits.Length];
        Array.Fill(shares, 1.0);
        channelHazards = new V[state.Channels];
    }

    /// <summary>Each exit's share of its channel.</summary>
    public Span<V> Shares => shares;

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
    /// The intensities λ of a run of steps. A stay survives a step with the probability exp(−Σλ), and its exits share the rest in
    /// proportion to theirs.
    /// </summary>
    /// <param name="first">The first step of the run.</param>
    /// <param name="count">The number of steps in it.</param>
    /// <param name="context">All else that the hazards may depend on.</param>
    /// <param name="intensities">Receives those of the first exit at each step, then those of the second, and so on.</param>
    public virtual void Intensities(int first, int count, in StayContext context, Span<V> intensities)
    {
        Span<V> hazards = channelHazards;
        for (int i = 0; i < count; i++)
        {
            V survive = Hazards(first + i, context, hazards);
            V hazard = Underflow.Tiny;
            foreach (V ofChannel in hazards)
            {
                hazard += ofChannel;
            }

            // Each form of the logarithm keeps its digits at one end of the range.
            V total = -V.Select(V.Less(hazard, 0.5), LaneMath.Log1P(-V.Min(hazard, 0.5)), V.Log(survive));
            for (int exit = 0; exit < Shares.Length; exit++)
            {
                intensities[(exit * count) + i] = total * hazards[hazards.Length == 1 ? 0 : exit] * Shares[exit] / hazard;
            }
        }
    }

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
