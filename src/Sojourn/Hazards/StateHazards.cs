using Sojourn.Data;
using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>
/// What is known of the hazards out of one state, as a source of posterior draws. This is the one interface between models and
/// solvers: every model ends as one of these per state (together, its kernel), and every answer is computed from their draws.
/// </summary>
/// <remarks>
/// A stay ends through a channel. With one channel, the exit is then picked by fixed shares, whatever the length of the stay.
/// With one channel per exit, the hazards are cause-specific. An absorbing state has no channel.
/// </remarks>
internal abstract class StateHazards(int[] exits, int channels)
{
    /// <summary>The states to which a stay can lead, in rising order.</summary>
    public int[] Exits { get; } = exits;

    public int Channels { get; } = channels;

    public bool IsAbsorbing => Exits.Length == 0;

    /// <summary>How the draws vary.</summary>
    public abstract Uncertainty Uncertainty { get; }

    /// <summary>Whether the hazards depend on the time in state alone, and so ignore their <see cref="StayContext"/>.</summary>
    public virtual bool IsStationary => true;

    /// <summary>Whether the hazards depend on the state from which a stay was entered.</summary>
    public virtual bool DependsOnPreviousState => false;

    /// <summary>The number of earlier transitions beyond which more of them make no difference.</summary>
    public virtual int TransitionsCounted => 0;

    /// <summary>The data behind the hazards, where there are any.</summary>
    public virtual RiskTable? Risk => null;

    /// <summary>The longest stay in the data, beyond which the hazards rest on the prior.</summary>
    public int LongestStaySeen => Risk?.LongestStay ?? 0;

    /// <summary>The log probability of this state's stays under the prior, or NaN where the model does not compute it.</summary>
    public virtual double LogMarginalLikelihood => double.NaN;

    /// <summary>Whether the mean stay has a posterior mean. It has none where the tail of the centring distribution is learned.</summary>
    public virtual bool HasMeanStay => Uncertainty != Uncertainty.Mixed;

    /// <summary>Whether <see cref="Predictive"/> is the posterior mean, and not only near it.</summary>
    public virtual bool HasExactPredictive => true;

    /// <summary>Whether the exit probabilities at the urns' means are their posterior means.</summary>
    public virtual bool HasExactExitProbabilities => Uncertainty != Uncertainty.Mixed;

    public int ChannelOf(int exit) => Channels == 1 ? 0 : exit;

    /// <summary>An exit's Dirichlet parameter, which says how near zero its probability may be.</summary>
    public virtual double ExitConcentration(int exit) => Risk is null ? double.PositiveInfinity : Risk.TimedTransitions[exit] + 1;

    /// <summary>What is known once one more stay has been seen to outlast an age; null if none can.</summary>
    public abstract StateHazards? GivenOpenStay(int age, CancellationToken cancellation);

    /// <summary>Makes one thread's scratch space for draws.</summary>
    public abstract HazardDraw<V> CreateDraw<V>(DrawScope scope)
        where V : unmanaged, ILanes<V>;

    /// <summary>Makes one thread's view of the posterior as urns that a path can reinforce; null if it has no such form.</summary>
    public virtual IPolyaUrns? CreateUrns() => null;

    /// <summary>The hazards of the next stay in this state, with all that is uncertain integrated out, for so many steps.</summary>
    public virtual PredictiveHazards Predictive(int steps)
    {
        HazardDraw<Scalar> draw = CreateDraw<Scalar>(new DrawScope(AtMeans: true));
        draw.Begin(default, 0);

        var predictive = new PredictiveHazards(steps, Exits.Length);
        Span<Scalar> hazards = new Scalar[Channels];
        for (int step = 1; step <= steps; step++)
        {
            predictive.Survive[step] = draw.Hazards(step, StayContext.None, hazards).Value;
            for (int exit = 0; exit < Exits.Length; exit++)
            {
                predictive.Exit[exit][step] = (hazards[ChannelOf(exit)] * draw.Shares[exit]).Value;
            }
        }

        return predictive;
    }
}
