using Sojourn.Distributions;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Models.Urns;

/// <summary>Draws from an <see cref="UrnPosterior"/>: first θ, then each urn as a Dirichlet vector when it is asked for.</summary>
internal class UrnDraw<V>(UrnPosterior model, bool means) : HazardDraw<V>(model)
    where V : unmanaged, ILanes<V>
{
    // The urns of steps take the numbers from 1 up, so the exits take 0 and θ takes a number beyond them all.
    private const int ExitUrn = 0;
    private const ulong ThetaNumber = 1UL << 60;

    private readonly UrnContents<V> urn = new(model.Prior);
    private readonly LaneBuffer<V> balls = new(Math.Max(model.Channels + 1, model.Exits.Length)),
        drawn = new(model.Channels + 1);
    private readonly Dictionary<int, StepSpan> blocks = [];
    private (int Age, double Mean) centreRemainder = (-1, 0);
    private V keys;

    public override bool HasRandomTail => !means;

    protected UrnContents<V> Urn => urn;

    protected virtual bool HasFixedBalls => true;

    public override void Begin(DrawBatch batch, int state)
    {
        keys = batch.Keys<V>(state);
        Pick(batch, balls.Span[..Shares.Length]);
        if (model.Channels == 1 && Shares.Length > 1)
        {
            Draw(ExitUrn, balls.Span[..Shares.Length], Shares);
        }
    }

    public override V Hazards(int step, in StayContext context, Span<V> ends)
    {
        if (model.FixedBalls is not null && HasFixedBalls && model.FixedBalls[step] is Scalar[] known)
        {
            for (int colour = 0; colour < known.Length; colour++)
            {
                balls[colour] = known[colour].Value;
            }
        }
        else
        {
            urn.Visit(step);
            Fill(step, balls.Span);
        }

        return DrawBalls(step, ends);
    }

    public override V BlockHazards(int first, int count, Span<V> ends, out V intensity)
    {
        urn.Visit(
            blocks.TryGetValue(first, out StepSpan span) && span.Count == count
                ? span
                : blocks[first] = model.Prior.Span(first + count - 1, count),
            together: true
        );
        intensity = urn.Intensity;
        Fill(first, balls.Span);
        return DrawBalls(first, ends);
    }

    public override V MeanResidualLife(int age, in V wanted, Span<V> ends)
    {
        if (model.Prior.Centre is HoldingLaw centre)
        {
            centreRemainder = centreRemainder.Age == age ? centreRemainder : (age, centre.MeanRemaining(age));
            urn.Shares.CopyTo(ends);
            return centreRemainder.Mean;
        }

        return WeibullTail.MeanRemaining(urn.HazardOf, age, wanted, ends);
    }

    /// <summary>Sets each lane's θ, and fills in the urn of exits.</summary>
    protected virtual void Pick(DrawBatch batch, Span<V> exitBalls)
    {
        V uniform = SplitMix.Uniform(keys, ThetaNumber);
        for (int lane = 0; lane < V.Count && model.Prior.Dimension > 0; lane++)
        {
            urn.SetLane(lane, model.Mixture.Pick(uniform.Lane(lane)));
        }

        for (int exit = 0; exit < exitBalls.Length; exit++)
        {
            exitBalls[exit] = model.ExitBalls[exit];
        }
    }

    /// <summary>Fills in the balls, after the data, of the urn last visited.</summary>
    protected virtual void Fill(int step, Span<V> contents) => model.Balls(urn, step, contents);

    private V DrawBalls(int step, Span<V> ends)
    {
        Span<V> shares = drawn.Span,
            contents = balls.Span[..shares.Length];
        Draw(step, contents, shares);
        for (int channel = 0; channel < ends.Length; channel++)
        {
            ends[channel] = shares[channel];
        }

        return shares[^1];
    }

    private void Draw(int number, ReadOnlySpan<V> contents, Span<V> shares)
    {
        if (!means)
        {
            DirichletSampler.Draw(keys, number, contents, shares);
            return;
        }

        V total = default;
        foreach (V colour in contents)
        {
            total += colour;
        }

        for (int colour = 0; colour < contents.Length; colour++)
        {
            shares[colour] = contents[colour] / total;
        }
    }
}
