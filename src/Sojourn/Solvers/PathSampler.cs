using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>One thread's means of simulating paths. A path depends only on the seed and its number.</summary>
internal sealed class PathSampler(Origin origin, int horizon, long seed, bool drawn = false)
{
    private const int PathStream = -1,
        StepsAtOnce = 128;

    private readonly UrnStrip?[] strips = new UrnStrip[origin.Kernel.Length];
    private readonly int[] usedBy = new int[origin.Kernel.Length];
    private readonly Dictionary<int, UrnStrip> oldStays = [];
    private readonly bool drawn = drawn || Array.Exists(origin.Positions, cell => cell.UnknownStart);
    private readonly double totalWeight = origin.Positions.Sum(cell => cell.Weight);
    private readonly double[] uniforms = new double[StepsAtOnce + UrnStrip.Together];
    private (int Time, int State)[] entries = new (int, int)[2 * StepsAtOnce];
    private DrawBatch path;
    private int pathsDone;

    /// <summary>When each stay of a path begins, and in which state. Valid until the next call.</summary>
    public ReadOnlySpan<(int Time, int State)> Sample(int number)
    {
        path = new DrawBatch(seed, number);
        pathsDone++;
        var random = new SplitMix(path.Key(0, PathStream));
        int cell = 0;
        for (
            double position = random.NextUniform() * totalWeight;
            cell < origin.Positions.Length - 1 && (position -= origin.Positions[cell].Weight) >= 0;

        )
        {
            cell++;
        }

        (int state, int age, int time, int count) = (origin.Positions[cell].State, origin.Positions[cell].Age, 0, 1);
        entries[0] = (0, state);
        UrnStrip? strip = StripOf(state);
        if (strip is not null && origin.Positions[cell].UnknownStart)
        {
            (time, state) = EndUnknownStay(origin.Positions[cell], strip.Draw!, random.NextUniform());
            (entries[1], age, count, strip) = ((time, state), 0, state < 0 ? 1 : 2, state < 0 ? null : StripOf(state));
        }
        else if (strip is not null && age > horizon)
        {
            strip = Ready(
                CollectionsMarshal.GetValueRefOrAddDefault(oldStays, cell, out _) ??= new UrnStrip(origin.Kernel[state], age, drawn),
                state
            );
        }

        for (ulong key = random.NextBits(); strip is not null && time < horizon;)
        {
            int began = time,
                length = FillUniforms(key, time);
            while (strip is not null && time < began + length)
            {
                strip.Ready(age);
                int before = count;
                time = began + Walk(strip, time - began, length, began, ref age, ref count);
                strip = count > before ? StripOf(entries[count - 1].State) : strip;
            }

            if (count + StepsAtOnce > entries.Length)
            {
                Array.Resize(ref entries, 2 * entries.Length);
            }
        }

        return entries.AsSpan(0, count);
    }

    /// <summary>Goes from stay to stay until something needs readying, and gives the first number not used. It makes no calls.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Walk(UrnStrip strip, int steps, int length, int time, ref int age, ref int count)
    {
        (int stays, int ownAge) = (count, age);
        while (true)
        {
            int taken = strip.Stay(ownAge, uniforms, steps, length - steps, out int next);
            (steps, ownAge) = (steps + taken, next < 0 ? ownAge + taken : 0);
            if (next < 0)
            {
                break;
            }

            entries[stays++] = (time + steps, next);
            if (usedBy[next] != pathsDone || strips[next] is not UrnStrip following)
            {
                break;
            }

            strip = following;
        }

        (age, count) = (ownAge, stays);
        return steps;
    }

    /// <summary>The numbers of the next steps. Making them together, in vector lanes, takes them off the walk's critical path.</summary>
    private int FillUniforms(ulong key, int time)
    {
        int count = Math.Min(StepsAtOnce, horizon - time);
        Lanes256 keys = SplitMix.Consecutive<Lanes256>(key);
        Span<Lanes256> wide = MemoryMarshal.Cast<double, Lanes256>(uniforms.AsSpan());
        for (int i = 0; i < count; i += Lanes256.Count)
        {
            wide[i / Lanes256.Count] = SplitMix.Uniform(keys, (ulong)(time + i));
        }

        uniforms.AsSpan(count, UrnStrip.Together).Fill(2);
        return count;
    }

    /// <summary>The state's urns, ready for this path; null if it is absorbing.</summary>
    private UrnStrip? StripOf(int state)
    {
        (bool isReady, usedBy[state]) = (usedBy[state] == pathsDone, pathsDone);
        return isReady ? strips[state]
            : origin.Kernel[state].IsAbsorbing ? null
            : Ready(strips[state] ??= new UrnStrip(origin.Kernel[state], 0, drawn), state);
    }

    private UrnStrip Ready(UrnStrip strip, int state)
    {
        if (strip.Varies)
        {
            strip.Pick(path, state);
        }
        else
        {
            strip.Restore();
        }

        return strip;
    }

    /// <summary>When a stay of unknown age ends, and the state that follows; −1 if it outlasts the horizon.</summary>
    private (int Time, int State) EndUnknownStay(in Position cell, DrawnStay<Scalar> stay, double position)
    {
        var ends = new Scalar[stay.Model.Channels * (horizon + 1)];
        stay.AddEnds(cell, 1.0, horizon, ends, horizon + 1);
        for (int exit = 0; exit < stay.Shares.Length; exit++)
        {
            for (int time = 1; time <= horizon; time++)
            {
                if ((position -= (ends[(stay.Model.ChannelOf(exit) * (horizon + 1)) + time] * stay.Shares[exit]).Value) < 0)
                {
                    return (time, stay.Model.Exits[exit]);
                }
            }
        }

        return (horizon, -1);
    }
}
