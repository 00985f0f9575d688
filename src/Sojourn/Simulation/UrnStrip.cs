using System.Runtime.CompilerServices;
using Sojourn.Numerics;

namespace Sojourn;

/// <summary>
/// One state's urns as a single path sees them. They are either the posterior's urns, which the path reinforces, or the
/// hazards of one posterior draw, which it does not. Paths have the same law both ways (Corollary 5.1).
/// </summary>
internal sealed class UrnStrip
{
    private readonly StayModel model;
    private readonly int offset, width;
    private readonly double reinforcement;
    private readonly UrnContents<Scalar>? contents;
    private readonly Scalar[] scratch;
    private readonly double[] exitBalls, firstExitBalls;

    // Per step: all the balls, the black ones and, with several channels, those of each. The first contents are kept to be put back.
    private double[] balls = [], firstBalls = [];
    private int ready, touched;

    /// <param name="model">The state's posterior.</param>
    /// <param name="offset">The steps before the first urn, for a stay that is older than any later one can become.</param>
    /// <param name="drawn">Whether to use a draw even where the urns could be reinforced.</param>
    public UrnStrip(StayModel model, int offset, bool drawn)
    {
        (this.model, this.offset, width, scratch) = (model, offset, model.Channels > 1 ? model.Channels + 2 : 2, new Scalar[model.Channels + 1]);
        (exitBalls, firstExitBalls) = (new double[model.Exits.Length + 1], new double[model.Exits.Length + 1]);
        if (model is UrnPosterior posterior && !drawn)
        {
            (contents, reinforcement, firstExitBalls) = (new UrnContents<Scalar>(posterior.Prior), 1, [.. posterior.ExitBalls, posterior.ExitBalls.Sum()]);
        }
        else
        {
            Draw = new DrawnStay<Scalar>(model, new DrawContext(Means: false));
        }

        Varies = model.Uncertainty > (Draw is null ? Uncertainty.Conjugate : Uncertainty.None);
        Pick(new DrawBatch(0, -1), 0);
    }

    /// <summary>The draw, where the urns are not reinforced.</summary>
    public DrawnStay<Scalar>? Draw { get; }

    /// <summary>Whether each path has first contents of its own.</summary>
    public bool Varies { get; }

    /// <summary>Gives a new path its own hyper-parameters or its own draw.</summary>
    public void Pick(DrawBatch path, int state)
    {
        ready = touched = 0;
        if (Draw is null)
        {
            contents!.SetLane(0, ((UrnPosterior)model).Mixture.Pick(new SplitMix(path.Key(0, state)).NextUniform()));
        }
        else
        {
            Draw.Begin(path, state);
            firstExitBalls[^1] = 1;
            for (int exit = 0; exit < model.Exits.Length; exit++)
            {
                firstExitBalls[exit] = Draw.Shares[exit].Value;
            }
        }

        Restore();
    }

    /// <summary>Takes out what the last path added.</summary>
    public void Restore()
    {
        firstBalls.AsSpan(0, touched).CopyTo(balls);
        firstExitBalls.AsSpan().CopyTo(exitBalls);
        touched = 0;
    }

    /// <summary>
    /// Draws urn after urn for a stay of some age, one uniform number to a step. Gives the steps taken, and the state that
    /// follows, or −1 if the numbers ran out first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Stay(int age, ReadOnlySpan<double> uniforms, out int next)
    {
        (double[] urns, double more, int stride, int at) = (balls, reinforcement, width, (age - offset) * width);
        for (int step = 0; step < uniforms.Length; step++, at += stride)
        {
            if (at >= touched)
            {
                urns = Touch(at / stride);
            }

            (double all, double black) = (urns[at], urns[at + 1]);
            urns[at] = all + more;
            if (uniforms[step] * all < black)
            {
                // Where the number fell among the black balls is itself uniform, and picks the exit.
                urns[at + 1] = black + more;
                next = model.Exits[exitBalls.Length == 2 ? 0 : stride > 2 ? Pick(urns.AsSpan(at + 2, stride - 2), uniforms[step] * all) : PickExit(uniforms[step] * all / black)];
                return step + 1;
            }
        }

        next = -1;
        return uniforms.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PickExit(double uniform)
    {
        double all = exitBalls[^1];
        exitBalls[^1] = all + reinforcement;
        return Pick(exitBalls.AsSpan(..^1), uniform * all);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Pick(Span<double> colours, double position)
    {
        int colour = 0;
        while (colour < colours.Length - 1 && (position -= colours[colour]) >= 0)
        {
            colour++;
        }

        colours[colour] += reinforcement;
        return colour;
    }

    /// <summary>Readies an urn, and marks it to be put back. Urns that are the same for every path are readied a few at a time.</summary>
    private double[] Touch(int urn)
    {
        FillThrough(Varies ? urn : urn + 15);
        touched = (Varies ? urn + 1 : urn + 16) * width;
        return balls;
    }

    private void FillThrough(int last)
    {
        if ((last + 1) * width > balls.Length)
        {
            Array.Resize(ref balls, 2 * (last + 1) * width);
            Array.Resize(ref firstBalls, balls.Length);
        }

        for (; ready <= last; ready++)
        {
            if (Draw is null)
            {
                contents!.Visit(offset + ready + 1);
                ((UrnPosterior)model).Balls<Scalar>(contents, offset + ready + 1, scratch);
            }
            else
            {
                Draw.Urn(offset + ready + 1).CopyTo(scratch);
            }

            Span<double> urn = firstBalls.AsSpan(ready * width, width);
            urn[1] = 0;
            for (int channel = 0; channel < model.Channels; channel++)
            {
                urn[1] = urn[1] + scratch[channel].Value;
                urn[width - model.Channels + channel] = model.Channels > 1 ? scratch[channel].Value : urn[1];
            }

            urn[0] = urn[1] + scratch[^1].Value;
            urn.CopyTo(balls.AsSpan(ready * width));
        }
    }
}
