using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sojourn.Distributions;
using Sojourn.Hazards;
using Sojourn.Models.Urns;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>
/// One state's urns as a single path sees them. They are either the posterior's urns, which the path reinforces, or the
/// hazards of one posterior draw, which it does not. Paths have the same law both ways (Corollary 5.1).
/// </summary>
internal sealed class UrnStrip
{
    /// <summary>Urns are drawn from this many at a time, which spares the processor guessing where a short stay ends.</summary>
    public const int Together = 4;
    public const int NotReady = -1;

    private readonly StateHazards model;
    private readonly int[] exits;
    private readonly int offset,
        colours;
    private readonly double reinforcement;
    private readonly UrnContents<Scalar>? contents;
    private readonly Scalar[] scratch;
    private readonly Restorable exitBalls = new(),
        all = new(),
        black = new(),
        byColour = new();

    // The urns whose first contents are known, and those of them that the path may have changed.
    private int ready,
        touched;

    /// <param name="model">The state's posterior.</param>
    /// <param name="offset">The steps before the first urn, for a stay that is older than any later one can become.</param>
    /// <param name="drawn">Whether to use a draw even where the urns could be reinforced.</param>
    public UrnStrip(StateHazards model, int offset, bool drawn)
    {
        (this.model, this.offset, exits, colours, scratch) = (
            model,
            offset,
            model.Exits,
            model.Channels > 1 ? model.Channels : 0,
            new Scalar[model.Channels + 1]
        );
        if (model is UrnPosterior posterior && !drawn)
        {
            (contents, reinforcement) = (new UrnContents<Scalar>(posterior.Prior), 1);
            foreach ((int exit, double balls) in posterior.ExitBalls.Append(posterior.ExitBalls.Sum()).Index())
            {
                exitBalls.Set(exit, balls);
            }
        }
        else
        {
            Draw = new DrawnStay<Scalar>(model, new DrawScope(AtMeans: false));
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
        contents?.SetLane(0, ((UrnPosterior)model).Mixture.Pick(new SplitMix(path.Key(0, state)).NextUniform()));
        Draw?.Begin(path, state);
        for (int exit = 0; Draw is not null && exit <= exits.Length; exit++)
        {
            exitBalls.Set(exit, exit < exits.Length ? Draw.Shares[exit].Value : 1);
        }

        Restore();
    }

    /// <summary>Takes out what the last path added.</summary>
    public void Restore()
    {
        exitBalls.Restore(exits.Length + 1);
        all.Restore(touched);
        black.Restore(touched);
        byColour.Restore(touched * colours);
        touched = Math.Min(ready, 4 * Together);
    }

    /// <summary>Readies the next urns after an age, and marks them to be put back.</summary>
    public void Ready(int age)
    {
        for (touched = Math.Max(touched, age - offset + (Varies ? Together : 4 * Together)); ready < touched; ready++)
        {
            contents?.Visit(offset + ready + 1);
            if (contents is null)
            {
                Draw!.Urn(offset + ready + 1).CopyTo(scratch);
            }
            else
            {
                ((UrnPosterior)model).Balls<Scalar>(contents, offset + ready + 1, scratch);
            }

            double sum = 0;
            for (int channel = 0; channel < model.Channels; channel++)
            {
                sum += scratch[channel].Value;
                byColour.Set((ready * colours) + channel, scratch[channel].Value);
            }

            black.Set(ready, sum);
            all.Set(ready, sum + scratch[^1].Value);
        }
    }

    /// <summary>
    /// Draws urn after urn for a stay of some age, one uniform number to a step. Gives the steps taken, and the state that
    /// follows, or <see cref="NotReady"/> if the numbers ran out or an urn has yet to be readied. The numbers must be followed
    /// by some above 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Stay(int age, double[] uniforms, int first, int count, out int next)
    {
        int taken = 0;
        for (int urn = age - offset; taken < count && urn + Together <= touched; urn += Together)
        {
            Vector256<double> balls = Vector256.Create(all.Now, urn),
                ending = Vector256.Create(black.Now, urn),
                places = Vector256.Create(uniforms, first + taken) * balls;
            int white = BitOperations.TrailingZeroCount(Vector256.LessThan(places, ending).ExtractMostSignificantBits() | (1u << Together));
            Vector256<double> more = Vector256.Create(reinforcement),
                last = Vector256.Create((double)Math.Min(white, count - taken - 1));
            (balls + (more & Vector256.LessThanOrEqual(Vector256<double>.Indices, last))).CopyTo(all.Now, urn);
            if (white < Together)
            {
                // Where the number fell among the black balls is itself uniform, and picks the exit.
                next = exits[exits.Length == 1 ? 0 : Exit(urn + white, places.GetElement(white), black.Now[urn + white])];
                (ending + (more & Vector256.Equals(Vector256<double>.Indices, last))).CopyTo(black.Now, urn);
                return taken + white + 1;
            }

            taken += Together;
        }

        next = NotReady;
        return Math.Min(taken, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Exit(int urn, double place, double blackBalls)
    {
        Span<double> balls = colours > 0 ? byColour.Now.AsSpan(urn * colours, colours) : exitBalls.Now.AsSpan(0, exits.Length);
        if (colours == 0)
        {
            place *= exitBalls.Now[exits.Length] / blackBalls;
            exitBalls.Now[exits.Length] += reinforcement;
        }

        int exit = 0;
        while (exit < balls.Length - 1 && (place -= balls[exit]) >= 0)
        {
            exit++;
        }

        balls[exit] += reinforcement;
        return exit;
    }

    /// <summary>Numbers of balls, with the values to which they return.</summary>
    private sealed class Restorable
    {
        public double[] Now = new double[32];
        private double[] first = new double[32];

        public void Set(int index, double value)
        {
            if (index >= first.Length)
            {
                Array.Resize(ref Now, 2 * index);
                Array.Resize(ref first, 2 * index);
            }

            Now[index] = first[index] = value;
        }

        public void Restore(int count) => first.AsSpan(0, count).CopyTo(Now);
    }
}
