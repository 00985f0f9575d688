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

    // Per step: all the balls, and then the black ones of each channel. The first contents are kept to be put back.
    private double[] balls = [], firstBalls = [];
    private int ready, touched;

    /// <param name="model">The state's posterior.</param>
    /// <param name="offset">The steps before the first urn, for a stay that is older than any later one can become.</param>
    /// <param name="drawn">Whether to use a draw even where the urns could be reinforced.</param>
    public UrnStrip(StayModel model, int offset, bool drawn)
    {
        (this.model, this.offset, width, scratch) = (model, offset, model.Channels + 1, new Scalar[model.Channels + 1]);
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
        firstBalls.AsSpan(0, touched * width).CopyTo(balls);
        firstExitBalls.AsSpan().CopyTo(exitBalls);
        touched = 0;
    }

    /// <summary>Draws urn after urn for a stay of some age. Gives the steps taken, and the channel of the black ball or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Stay(int age, int mostSteps, ref SplitMix random, out int channel)
    {
        int first = age - offset, urn = first;
        for (channel = -1; channel < 0 && urn - first < mostSteps; urn++)
        {
            if (urn >= ready)
            {
                FillThrough(urn);
            }

            Span<double> here = balls.AsSpan(urn * width, width);
            double position = random.NextUniform() * here[0];
            here[0] += reinforcement;
            for (int colour = 1; colour < here.Length; colour++)
            {
                if ((position -= here[colour]) < 0)
                {
                    here[colour] += reinforcement;
                    channel = colour - 1;
                    break;
                }
            }
        }

        touched = Math.Max(touched, Math.Min(urn, ready));
        return urn - first;
    }

    /// <summary>The state to which a stay that ended through a channel leads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Leave(int channel, ref SplitMix random)
    {
        int[] exits = model.Exits;
        if (exits.Length == width - 1)
        {
            return exits[channel];
        }

        int exit = 0;
        for (double position = random.NextUniform() * exitBalls[^1]; exit < exits.Length - 1 && (position -= exitBalls[exit]) >= 0;)
        {
            exit++;
        }

        exitBalls[exit] += reinforcement;
        exitBalls[^1] += reinforcement;
        return exits[exit];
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
            urn[0] = scratch[^1].Value;
            for (int colour = 1; colour < width; colour++)
            {
                urn[0] += urn[colour] = scratch[colour - 1].Value;
            }

            urn.CopyTo(balls.AsSpan(ready * width));
        }
    }
}
