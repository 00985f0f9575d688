using Sojourn.Distributions;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Models.Urns;

/// <summary>Draws from an <see cref="UrnPosterior"/>: first θ, and then each urn as a Dirichlet vector when it is asked for.</summary>
/// <param name="posterior">The state's posterior.</param>
/// <param name="atMeans">Whether each urn gives its mean, so that only θ is drawn.</param>
internal class UrnDraw<V>(UrnPosterior posterior, bool atMeans) : HazardDraw<V>(posterior)
    where V : unmanaged, ILanes<V>
{
    // Places in a state's random stream. The urns of steps take those from 1 up, so the exits take 0 and θ one beyond them all.
    private const int ExitUrnNumber = 0;
    private const ulong ThetaNumber = 1UL << 60;

    private readonly UrnContents<V> urn = new(posterior.Prior);

    /// <summary>The balls of the urn that is being drawn, which is that of a step or that of the exits.</summary>
    private readonly LaneBuffer<V> balls = new(Math.Max(posterior.Channels + 1, posterior.Exits.Length));

    /// <summary>The draw of a step's urn: the hazard of each channel, and then the probability of surviving.</summary>
    private readonly LaneBuffer<V> drawn = new(posterior.Channels + 1);

    /// <summary>The runs of steps beyond the data, by their first step. Every batch asks for the same ones.</summary>
    private readonly Dictionary<int, StepSpan> blocks = [];

    // A given centring distribution has the same mean residual life in every draw, so that of the last age is kept.
    private int? residualAge;
    private double residualMean;

    private V keys;

    public override bool HasRandomTail => !atMeans;

    protected UrnContents<V> Urn => urn;

    /// <summary>Whether all lanes have the posterior's own stays, so that its <see cref="UrnPosterior.FixedBalls"/> apply.</summary>
    protected virtual bool SharesStays => true;

    public override void Begin(DrawBatch batch, int state)
    {
        keys = batch.Keys<V>(state);
        Span<V> exitBalls = balls.Span[..Shares.Length];
        BeginLanes(batch, exitBalls);
        if (posterior.Channels == 1 && Shares.Length > 1)
        {
            Draw(ExitUrnNumber, exitBalls, Shares);
        }
    }

    public override V Hazards(int step, in StayContext context, Span<V> hazards)
    {
        if (posterior.FixedBalls is not null && SharesStays)
        {
            Scalar[] fixedBalls = posterior.FixedBalls[step];
            for (int colour = 0; colour < fixedBalls.Length; colour++)
            {
                balls[colour] = fixedBalls[colour].Value;
            }
        }
        else
        {
            urn.Visit(step);
            FillBalls(step, balls.Span);
        }

        return DrawStep(step, hazards);
    }

    public override V BlockHazards(int first, int count, Span<V> hazards, out V intensity)
    {
        if (!blocks.TryGetValue(first, out StepSpan block) || block.Count != count)
        {
            block = posterior.Prior.Span(first + count - 1, count);
            blocks[first] = block;
        }

        urn.Visit(block, together: true);
        intensity = urn.Intensity;
        FillBalls(first, balls.Span);
        return DrawStep(first, hazards);
    }

    public override V MeanResidualLife(int age, in V wanted, Span<V> eventual)
    {
        if (posterior.Prior.Centre is not HoldingLaw centre)
        {
            return WeibullTail.MeanRemaining(urn.HazardOf, age, wanted, eventual);
        }

        if (residualAge != age)
        {
            residualMean = centre.MeanRemaining(age);
            residualAge = age;
        }

        urn.Shares.CopyTo(eventual);
        return residualMean;
    }

    /// <summary>Picks each lane's θ, and fills in its urn of exits.</summary>
    protected virtual void BeginLanes(DrawBatch batch, Span<V> exitBalls)
    {
        if (posterior.Prior.Dimension > 0)
        {
            V uniform = SplitMix.Uniform(keys, ThetaNumber);
            for (int lane = 0; lane < V.Count; lane++)
            {
                urn.SetLane(lane, posterior.Mixture.Pick(uniform.Lane(lane)));
            }
        }

        for (int exit = 0; exit < exitBalls.Length; exit++)
        {
            exitBalls[exit] = posterior.ExitBalls[exit];
        }
    }

    /// <summary>Fills in the posterior balls of the step that <see cref="Urn"/> last visited.</summary>
    protected virtual void FillBalls(int step, Span<V> contents) => posterior.FillBalls(urn, step, contents);

    /// <summary>Draws the urn that was last filled in, and returns the probability of surviving its step.</summary>
    private V DrawStep(int step, Span<V> hazards)
    {
        Span<V> shares = drawn.Span;
        Draw(step, balls.Span[..shares.Length], shares);
        for (int channel = 0; channel < hazards.Length; channel++)
        {
            hazards[channel] = shares[channel];
        }

        return shares[^1];
    }

    private void Draw(int urnNumber, ReadOnlySpan<V> contents, Span<V> shares)
    {
        if (!atMeans)
        {
            DirichletSampler.Draw(keys, urnNumber, contents, shares);
            return;
        }

        V total = default;
        foreach (V colourBalls in contents)
        {
            total += colourBalls;
        }

        for (int colour = 0; colour < contents.Length; colour++)
        {
            shares[colour] = contents[colour] / total;
        }
    }
}
