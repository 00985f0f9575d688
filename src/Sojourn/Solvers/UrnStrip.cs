using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>
/// One state's urns as a single path sees them. They are either the posterior's urns, which the path reinforces, or the
/// hazards of one posterior draw, which it does not. Paths have the same distribution both ways (Corollary 5.1).
/// </summary>
/// <remarks>Each step of a stay has an urn. A black ball ends the stay, and a white one takes it on to the next urn.</remarks>
internal sealed class UrnStrip
{
    /// <summary>Urns are drawn from this many at a time, which spares the processor guessing where a short stay ends.</summary>
    public const int Together = 4;

    /// <summary>From <see cref="Stay"/> in place of a next state: the numbers or the prepared urns ran out first.</summary>
    public const int StillStaying = -1;

    /// <summary>Follows the last uniform number. It is above 1, so it never draws a black ball.</summary>
    public const double Padding = 2;

    /// <summary>Urns that are the same for every path are cheap to restore, so more are prepared at a time.</summary>
    private const int FixedUrnsAhead = 4 * Together;

    private readonly int[] exits;
    private readonly int channels;
    private readonly int offset;
    private readonly IPolyaUrns? urns;
    private readonly Scalar[] scratch;

    // Whether each path has hyper-parameters or a draw of its own.
    private readonly bool variesByPath;

    // The balls added for each one drawn: 1, or 0 for the hazards of a draw.
    private readonly double reinforcement;

    // The colours of black balls, which is 0 where a separate urn picks the exit.
    private readonly int colours;

    // The urn of exits, followed by its total. Then by step: all balls, the black ones, and the black ones of each colour.
    private readonly BallCounts exitBalls = new();
    private readonly BallCounts all = new();
    private readonly BallCounts black = new();
    private readonly BallCounts byColour = new();

    // The urns whose first contents are known, and those of them that the path may have changed.
    private int filled;
    private int touched;

    /// <param name="hazards">The state's posterior.</param>
    /// <param name="offset">The steps before the first urn, for a stay that is older than any later one can become.</param>
    /// <param name="drawn">Whether to use a draw even where the urns could be reinforced.</param>
    public UrnStrip(StateHazards hazards, int offset, bool drawn)
    {
        this.offset = offset;
        exits = hazards.Exits;
        channels = hazards.Channels;
        colours = channels > 1 ? channels : 0;
        scratch = new Scalar[channels + 1];
        urns = drawn ? null : hazards.CreateUrns();
        if (urns is null)
        {
            Draw = new DrawnStay<Scalar>(hazards, new DrawScope(AtMeans: false));
            variesByPath = hazards.Uncertainty != Uncertainty.None;
        }
        else
        {
            reinforcement = 1;
            variesByPath = hazards.Uncertainty == Uncertainty.Mixed;
            for (int exit = 0; exit < exits.Length; exit++)
            {
                exitBalls.Set(exit, urns.ExitBalls[exit]);
            }

            exitBalls.Set(exits.Length, urns.ExitBalls.Sum());
        }

        // Urns that do not vary keep this pick for good. No real path has its number.
        Pick(new DrawBatch(0, -1), 0);
    }

    /// <summary>The draw, where the urns are not reinforced.</summary>
    public DrawnStay<Scalar>? Draw { get; }

    /// <summary>Gives a new path the urns as they were before any path.</summary>
    public void BeginPath(DrawBatch path, int state)
    {
        if (variesByPath)
        {
            Pick(path, state);
        }
        else
        {
            Restore();
        }
    }

    /// <summary>Prepares the next urns after an age, and marks them to be restored.</summary>
    public void Prepare(int age)
    {
        touched = Math.Max(touched, age - offset + (variesByPath ? Together : FixedUrnsAhead));
        while (filled < touched)
        {
            Fill(filled);
            filled++;
        }
    }

    /// <summary>Draws urn after urn for a stay, one uniform number to a step, and gives the steps taken.</summary>
    /// <param name="age">The steps that the stay has outlasted.</param>
    /// <param name="uniforms">The numbers, followed by <see cref="Padding"/>.</param>
    /// <param name="first">The first number to use.</param>
    /// <param name="count">How many are left.</param>
    /// <param name="next">The state that follows, or <see cref="StillStaying"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Stay(int age, double[] uniforms, int first, int count, out int next)
    {
        int taken = 0;
        for (int urn = age - offset; taken < count && urn + Together <= touched; urn += Together)
        {
            Vector256<double> balls = Vector256.Create(all.Now, urn);
            Vector256<double> blackBalls = Vector256.Create(black.Now, urn);
            Vector256<double> places = Vector256.Create(uniforms, first + taken) * balls;

            // The extra bit makes the count Together where every ball drawn is white.
            uint isBlack = Vector256.LessThan(places, blackBalls).ExtractMostSignificantBits();
            int whites = BitOperations.TrailingZeroCount(isBlack | (1u << Together));

            // Only the urns up to the first black ball were really drawn from.
            Vector256<double> added = Vector256.Create(reinforcement);
            Vector256<double> lastDrawn = Vector256.Create((double)Math.Min(whites, count - taken - 1));
            (balls + (added & Vector256.LessThanOrEqual(Vector256<double>.Indices, lastDrawn))).CopyTo(all.Now, urn);
            if (whites < Together)
            {
                // Where the number fell among the black balls is itself uniform, and picks the exit.
                int exit = exits.Length == 1 ? 0 : DrawExit(urn + whites, places.GetElement(whites), black.Now[urn + whites]);
                next = exits[exit];
                (blackBalls + (added & Vector256.Equals(Vector256<double>.Indices, lastDrawn))).CopyTo(black.Now, urn);
                return taken + whites + 1;
            }

            taken += Together;
        }

        next = StillStaying;
        return Math.Min(taken, count);
    }

    /// <summary>Gives a path its own hyper-parameters or its own draw.</summary>
    private void Pick(DrawBatch path, int state)
    {
        filled = 0;
        touched = 0;
        urns?.PickHyperparameters(new SplitMix(path.Key(0, state)).NextUniform());
        if (Draw is not null)
        {
            Draw.Begin(path, state);
            for (int exit = 0; exit < exits.Length; exit++)
            {
                exitBalls.Set(exit, Draw.Shares[exit].Value);
            }

            exitBalls.Set(exits.Length, 1);
        }

        Restore();
    }

    /// <summary>Takes out what the last path added.</summary>
    private void Restore()
    {
        exitBalls.Restore(exits.Length + 1);
        all.Restore(touched);
        black.Restore(touched);
        byColour.Restore(touched * colours);
        touched = Math.Min(filled, FixedUrnsAhead);
    }

    private void Fill(int urn)
    {
        int step = offset + urn + 1;
        if (urns is null)
        {
            Draw!.HazardsAt(step).CopyTo(scratch);
        }
        else
        {
            urns.Fill(step, scratch);
        }

        double blackBalls = 0;
        for (int channel = 0; channel < channels; channel++)
        {
            blackBalls += scratch[channel].Value;
            byColour.Set((urn * colours) + channel, scratch[channel].Value);
        }

        black.Set(urn, blackBalls);
        all.Set(urn, blackBalls + scratch[^1].Value);
    }

    /// <summary>Picks and reinforces the exit, given the place of the ball among the black ones of its urn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DrawExit(int urn, double place, double blackBalls)
    {
        Span<double> balls = colours > 0 ? byColour.Now.AsSpan(urn * colours, colours) : exitBalls.Now.AsSpan(0, exits.Length);
        if (colours == 0)
        {
            place *= exitBalls.Now[exits.Length] / blackBalls;
            exitBalls.Now[exits.Length] += reinforcement;
        }

        int exit = 0;
        for (; exit < balls.Length - 1; exit++)
        {
            place -= balls[exit];
            if (!(place >= 0))
            {
                break;
            }
        }

        balls[exit] += reinforcement;
        return exit;
    }

    /// <summary>Numbers of balls, with the values to which they return.</summary>
    private sealed class BallCounts
    {
        public double[] Now = new double[32];
        private double[] initial = new double[32];

        public void Set(int index, double value)
        {
            if (index >= initial.Length)
            {
                Array.Resize(ref Now, 2 * index);
                Array.Resize(ref initial, 2 * index);
            }

            Now[index] = value;
            initial[index] = value;
        }

        public void Restore(int count) => initial.AsSpan(0, count).CopyTo(Now);
    }
}
