using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>When a stay of a path begins, in steps from time 0, and in which state.</summary>
internal readonly record struct PathEntry(int Time, int State);

/// <summary>Simulates paths under stationary hazards, by reinforcing the urns where there are any.</summary>
/// <param name="origin">Where paths start.</param>
/// <param name="horizon">How many steps they have.</param>
/// <param name="seed">The seed of all paths.</param>
/// <param name="drawn">Whether each path follows one posterior draw, even where it could reinforce the urns.</param>
internal sealed class PathSampler(Origin origin, int horizon, long seed, bool drawn = false) : IPathSampler
{
    /// <summary>The random stream of the path's own choices. A state's urns use the stream with the state's number.</summary>
    private const int PathStream = -1;

    /// <summary>Uniform numbers are made for so many steps at once.</summary>
    private const int StepsAtOnce = 128;

    // A stay of unknown age needs a sum over its whole tail, which only a draw can give.
    private readonly bool drawn = drawn || origin.Positions.Any(position => position.UnknownStart);
    private readonly double totalWeight = origin.TotalWeight;
    private readonly double[] uniforms = new double[StepsAtOnce + UrnStrip.Together];

    // By state: its urns, and the serial number of the last path for which they were made ready.
    private readonly UrnStrip?[] strips = new UrnStrip[origin.Kernel.Length];
    private readonly int[] readyFor = new int[origin.Kernel.Length];

    // By position: the urns of a first stay that is older than any later one can become.
    private readonly Dictionary<int, UrnStrip> oldStays = [];

    // The path under way: its random streams, its stays so far, and the age of the last of them.
    private DrawBatch path;
    private int serial;
    private PathEntry[] entries = new PathEntry[2 * StepsAtOnce];
    private int entryCount;
    private int age;

    /// <summary>The stays of one path. Valid until the next call.</summary>
    public ReadOnlySpan<PathEntry> Sample(int number)
    {
        path = new DrawBatch(seed, number);
        serial++;
        var random = new SplitMix(path.Key(0, PathStream));
        UrnStrip? strip = BeginPath(ref random);

        ulong key = random.NextBits();
        int time = entries[entryCount - 1].Time;
        while (strip is not null && time < horizon)
        {
            int steps = FillUniforms(key, time);
            strip = WalkSteps(strip, time, steps);
            time += steps;
            if (entryCount + StepsAtOnce > entries.Length)
            {
                Array.Resize(ref entries, 2 * entries.Length);
            }
        }

        return entries.AsSpan(0, entryCount);
    }

    /// <summary>Picks the starting position, and gives the urns from which the path goes on; null if it is over.</summary>
    private UrnStrip? BeginPath(ref SplitMix random)
    {
        int picked = PickPosition(random.NextUniform());
        Position start = origin.Positions[picked];
        entries[0] = new PathEntry(0, start.State);
        entryCount = 1;
        age = start.Age;

        UrnStrip? strip = StripOf(start.State);
        if (strip is null)
        {
            return null;
        }

        if (start.UnknownStart)
        {
            if (EndStayOfUnknownAge(start, strip.Draw!, random.NextUniform()) is not PathEntry second)
            {
                return null;
            }

            entries[entryCount] = second;
            entryCount++;
            age = 0;
            return StripOf(second.State);
        }

        if (start.Age > horizon)
        {
            ref UrnStrip? old = ref CollectionsMarshal.GetValueRefOrAddDefault(oldStays, picked, out _);
            old ??= new UrnStrip(origin.Kernel[start.State], start.Age, drawn);
            old.BeginPath(path, start.State);
            return old;
        }

        return strip;
    }

    private int PickPosition(double uniform)
    {
        double remaining = uniform * totalWeight;
        for (int i = 0; i < origin.Positions.Length - 1; i++)
        {
            remaining -= origin.Positions[i].Weight;
            if (remaining < 0)
            {
                return i;
            }
        }

        return origin.Positions.Length - 1;
    }

    /// <summary>Uses up the uniform numbers of some steps, and gives the urns of the last stay; null once the path is absorbed.</summary>
    private UrnStrip? WalkSteps(UrnStrip first, int time, int steps)
    {
        UrnStrip? strip = first;
        int used = 0;
        while (strip is not null && used < steps)
        {
            strip.Prepare(age);
            int entriesBefore = entryCount;
            used = WalkWhilePrepared(strip, used, steps, time);
            if (entryCount > entriesBefore)
            {
                strip = StripOf(entries[entryCount - 1].State);
            }
        }

        return strip;
    }

    /// <summary>
    /// Goes from stay to stay until the numbers run out or some urns must be prepared, and gives the count of numbers used. It makes
    /// no calls, so that its variables stay in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int WalkWhilePrepared(UrnStrip strip, int used, int steps, int time)
    {
        int count = entryCount;
        int currentAge = age;
        while (true)
        {
            int taken = strip.Stay(currentAge, uniforms, used, steps - used, out int next);
            used += taken;
            if (next == UrnStrip.StillStaying)
            {
                currentAge += taken;
                break;
            }

            currentAge = 0;
            entries[count] = new PathEntry(time + used, next);
            count++;
            if (readyFor[next] != serial || strips[next] is not UrnStrip following)
            {
                break;
            }

            strip = following;
        }

        entryCount = count;
        age = currentAge;
        return used;
    }

    /// <summary>Makes the numbers of the next steps together, in vector lanes, which takes them off the walk's critical path.</summary>
    private int FillUniforms(ulong key, int time)
    {
        int count = Math.Min(StepsAtOnce, horizon - time);
        Lanes256 keys = SplitMix.Consecutive<Lanes256>(key);
        Span<Lanes256> wide = MemoryMarshal.Cast<double, Lanes256>(uniforms.AsSpan());
        for (int i = 0; i < count; i += Lanes256.Count)
        {
            wide[i / Lanes256.Count] = SplitMix.Uniform(keys, (ulong)(time + i));
        }

        uniforms.AsSpan(count, UrnStrip.Together).Fill(UrnStrip.Padding);
        return count;
    }

    /// <summary>The state's urns, ready for this path; null if it is absorbing.</summary>
    private UrnStrip? StripOf(int state)
    {
        if (readyFor[state] == serial)
        {
            return strips[state];
        }

        readyFor[state] = serial;
        if (origin.Kernel[state].IsAbsorbing)
        {
            return null;
        }

        ref UrnStrip? strip = ref strips[state];
        strip ??= new UrnStrip(origin.Kernel[state], 0, drawn);
        strip.BeginPath(path, state);
        return strip;
    }

    /// <summary>The stay that follows one of unknown age, by inversion; null if that one outlasts the horizon.</summary>
    private PathEntry? EndStayOfUnknownAge(in Position position, DrawnStay<Scalar> stay, double uniform)
    {
        int stride = horizon + 1;
        var ends = new Scalar[stay.State.Channels * stride];
        stay.AddEnds(position, 1.0, horizon, ends, stride);
        for (int exit = 0; exit < stay.Shares.Length; exit++)
        {
            for (int time = 1; time <= horizon; time++)
            {
                uniform -= (ends[(stay.State.ChannelOf(exit) * stride) + time] * stay.Shares[exit]).Value;
                if (uniform < 0)
                {
                    return new PathEntry(time, stay.State.Exits[exit]);
                }
            }
        }

        return null;
    }
}
