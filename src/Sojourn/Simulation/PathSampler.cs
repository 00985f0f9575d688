using System.Runtime.InteropServices;
using Sojourn.Numerics;

namespace Sojourn;

/// <summary>One thread's means of simulating paths. A path depends only on the seed and its number.</summary>
internal sealed class PathSampler(Origin origin, int horizon, long seed, bool drawn = false)
{
    private const int PathStream = -1;

    private readonly UrnStrip?[] strips = new UrnStrip[origin.Kernel.Length];
    private readonly int[] usedBy = new int[origin.Kernel.Length];
    private readonly Dictionary<int, UrnStrip> oldStays = [];
    private readonly bool drawn = drawn || Array.Exists(origin.Cells, cell => cell.UnknownStart);
    private readonly double totalWeight = origin.Cells.Sum(cell => cell.Weight);
    private (int Time, int State)[] entries = new (int, int)[16];
    private DrawBatch path;
    private int pathsDone;

    /// <summary>When each stay of a path begins, and in which state. Valid until the next call.</summary>
    public ReadOnlySpan<(int Time, int State)> Sample(int number)
    {
        path = new DrawBatch(seed, number);
        pathsDone++;
        var random = new SplitMix(path.Key(0, PathStream));
        int cell = 0;
        for (double position = random.NextUniform() * totalWeight; cell < origin.Cells.Length - 1 && (position -= origin.Cells[cell].Weight) >= 0;)
        {
            cell++;
        }

        int state = origin.Cells[cell].State, count = 1, channel = -1;
        entries[0] = (0, state);
        UrnStrip? strip = StripOf(state);
        for (int time = strip is null ? 0 : FirstStay(cell, strip, ref random, out channel); channel >= 0;)
        {
            state = strip!.Leave(channel, ref random);
            if (count == entries.Length)
            {
                Array.Resize(ref entries, 2 * count);
            }

            entries[count++] = (time, state);
            if ((strip = usedBy[state] == pathsDone ? strips[state] : StripOf(state)) is null)
            {
                break;
            }

            time += strip.Stay(0, horizon - time, ref random, out channel);
        }

        return entries.AsSpan(0, count);
    }

    /// <summary>The state's urns, ready for this path; null if it is absorbing.</summary>
    private UrnStrip? StripOf(int state)
    {
        usedBy[state] = pathsDone;
        return origin.Kernel[state].IsAbsorbing ? null : Ready(strips[state] ??= new UrnStrip(origin.Kernel[state], 0, drawn), state);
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

    private int FirstStay(int number, UrnStrip strip, ref SplitMix random, out int channel)
    {
        StartCell cell = origin.Cells[number];
        if (cell.UnknownStart)
        {
            int stride = horizon + 1;
            var ends = new Scalar[origin.Kernel[cell.State].Channels * stride];
            strip.Draw!.AddEnds(cell, 1.0, horizon, ends, stride);
            double position = random.NextUniform();
            int found = Array.FindIndex(ends, chance => (position -= chance.Value) < 0);
            channel = found < 0 ? -1 : found / stride;
            return found % stride;
        }

        if (cell.Age > horizon)
        {
            strip = Ready(CollectionsMarshal.GetValueRefOrAddDefault(oldStays, number, out _) ??= new UrnStrip(origin.Kernel[cell.State], cell.Age, drawn), cell.State);
        }

        return strip.Stay(cell.Age, horizon, ref random, out channel);
    }
}
