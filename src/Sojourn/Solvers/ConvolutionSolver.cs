using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>
/// Solves the Markov renewal equations forward in time, for one draw per lane. See docs/methods.md, "The solver".
/// </summary>
internal sealed class ConvolutionSolver<V>
    where V : unmanaged, ILanes<V>
{
    private const int Block = Convolution.Block;

    private readonly Origin origin;
    private readonly DrawnKernel<V> kernel;
    private readonly int[] live,
        firstChannel,
        support;
    private readonly bool[] entered;
    private readonly LongConvolution<V>?[] distant;
    private readonly int last,
        stride;
    private readonly double total;

    // Each possible move, as the offsets of its rows, with no channel where it shares that of the move before; and its share of that channel.
    private readonly (int From, int Channel, int To)[] moves;
    private readonly LaneBuffer<V> shares;

    // By state and time: the chance of entering, and of being there. By channel and time: of leaving. By channel and length: of a stay.
    private readonly LaneGrid<V> entries,
        occupancy,
        leaving,
        lengths;

    public ConvolutionSolver(Origin origin, int horizon, DrawScope context)
    {
        (this.origin, last) = (origin, origin.Delay + horizon);
        int states = origin.Kernel.Length;
        live = [.. origin.Reachable.Where(state => !origin.Kernel[state].IsAbsorbing)];
        (firstChannel, support, entered) = (new int[states], new int[states], new bool[states]);
        distant = new LongConvolution<V>[states];
        int channels = 0;
        foreach (int state in live)
        {
            (firstChannel[state], channels) = (channels, channels + origin.Kernel[state].Channels);
            Array.ForEach(origin.Kernel[state].Exits, exit => entered[exit] = true);
        }

        foreach (Position cell in origin.Positions)
        {
            entered[cell.State] |= cell.IsFresh;
            total += cell.Weight * (cell.EveryStep ? horizon : 1);
        }

        stride = last + (2 * Block) + 1;
        var possible = new List<(int, int, int)>();
        foreach (int state in live)
        {
            for (int exit = 0; exit < origin.Kernel[state].Exits.Length; exit++)
            {
                possible.Add(
                    (
                        state * stride,
                        exit < origin.Kernel[state].Channels ? (firstChannel[state] + exit) * stride : -1,
                        origin.Kernel[state].Exits[exit] * stride
                    )
                );
            }
        }

        (moves, shares) = (possible.ToArray(), new LaneBuffer<V>(possible.Count));
        kernel = new DrawnKernel<V>(origin.Kernel, RememberedSteps(origin, last), context);
        (entries, occupancy) = (new LaneGrid<V>(states, stride), new LaneGrid<V>(states, stride));
        (leaving, lengths) = (new LaneGrid<V>(channels, stride), new LaneGrid<V>(channels, stride));
    }

    /// <summary>The doubles of scratch space per lane.</summary>
    public static double Workspace(Origin origin, int horizon)
    {
        double channels = origin.Reachable.Sum(state => origin.Kernel[state].Channels + 1),
            steps = origin.Delay + horizon;
        return (((2 * origin.Kernel.Length) + ((steps > LongConvolution.MinSupport ? 12 : 2) * channels)) * steps)
            + (channels * RememberedSteps(origin, origin.Delay + horizon));
    }

    /// <summary>The chance of being in the state at each time from 0 to the horizon.</summary>
    public ReadOnlySpan<V> Occupancy(int state) => occupancy[state][origin.Delay..(last + 1)];

    /// <summary>The chance of entering it at each of those times.</summary>
    public ReadOnlySpan<V> Entries(int state) => entries[state][origin.Delay..(last + 1)];

    /// <summary>The chance of leaving a state by one of its exits at a time.</summary>
    public V Moving(int state, int exit, int time) =>
        leaving[firstChannel[state] + origin.Kernel[state].ChannelOf(exit)][origin.Delay + time] * kernel[state].Shares[exit];

    /// <summary>Adds the chance of being in any of some states at each time.</summary>
    public void AddOccupancy(int[] states, Span<V> sums)
    {
        foreach (int state in states)
        {
            ReadOnlySpan<V> there = Occupancy(state);
            for (int time = 0; time < sums.Length; time++)
            {
                sums[time] += there[time];
            }
        }
    }

    /// <summary>The expected steps spent in some states between the last sighting and time 0.</summary>
    public V StepsBeforeTimeZero(int[] states)
    {
        V sum = default;
        foreach (int state in states)
        {
            foreach (V there in occupancy[state][..origin.Delay])
            {
                sum += there;
            }
        }

        return sum;
    }

    /// <summary>Solves for a batch of draws. Weights by lane, where given, stand in for those of the start's cells.</summary>
    public void Solve(DrawBatch batch, ReadOnlySpan<V> weights = default)
    {
        kernel.Begin(batch);
        entries.All.Clear();
        occupancy.All.Clear();
        leaving.All.Clear();
        int move = 0;
        foreach (int state in live)
        {
            DrawLengths(state);
            kernel[state].Shares.CopyTo(shares.Span[move..]);
            move += kernel[state].Shares.Length;
        }

        for (int cell = 0; cell < origin.Positions.Length; cell++)
        {
            AddStart(origin.Positions[cell], weights.IsEmpty ? origin.Positions[cell].Weight : weights[cell]);
        }

        for (int first = 0; first <= last; first += Block)
        {
            AdvanceBlock(first);
        }

        foreach (int state in origin.Reachable)
        {
            Balance(state);
        }
    }

    private static int RememberedSteps(Origin origin, int last) =>
        last + (origin.Positions.Length > 1 ? Math.Min(origin.Positions.Max(cell => cell.Age), 20_000) : 0);

    private Span<V> ChannelsOf(LaneGrid<V> grid, int state) => grid.All[(firstChannel[state] * stride)..];

    private void DrawLengths(int state)
    {
        for (int channel = 0; channel < origin.Kernel[state].Channels; channel++)
        {
            lengths[firstChannel[state] + channel][..(support[state] + 1)].Clear();
        }

        support[state] = entered[state] ? kernel[state].AddEnds(0, 1.0, last, ChannelsOf(lengths, state), stride) : 0;
        if (support[state] >= LongConvolution.MinSupport)
        {
            (distant[state] ??= new LongConvolution<V>(origin.Kernel[state].Channels, last)).Begin(
                ChannelsOf(lengths, state),
                stride,
                support[state]
            );
        }
    }

    private void AddStart(in Position cell, in V weight)
    {
        int time = origin.Delay - cell.Delay;
        foreach (
            ref V entering in (cell.IsFresh ? entries : occupancy)[cell.State][cell.EveryStep ? (time + 1)..(last + 1) : time..(time + 1)]
        )
        {
            entering += weight;
        }

        if (cell.IsFresh || origin.Kernel[cell.State].IsAbsorbing)
        {
            return;
        }

        kernel[cell.State].Remember(origin.Positions.Length > 1 ? cell.Age : 0);
        kernel[cell.State].AddEnds(cell, weight, last - time, ChannelsOf(leaving, cell.State)[time..], stride);
    }

    private void AdvanceBlock(int first)
    {
        foreach (int state in live)
        {
            int earliest = first - support[state];
            if (support[state] >= LongConvolution.MinSupport)
            {
                distant[state]!.Advance(first, entries[state], ChannelsOf(leaving, state), stride);
                earliest = LongConvolution.FirstNear(first);
            }

            ReadOnlySpan<V> past = entries[state][Math.Max(0, earliest)..first];
            for (int channel = firstChannel[state], end = channel + origin.Kernel[state].Channels; channel < end; channel++)
            {
                Convolution.AddPast(past, lengths[channel], leaving[channel][first..]);
            }
        }

        // Within the block, each channel's flow is completed with the stays begun there, and passed on to its exits.
        Span<V> allEntries = entries.All,
            allLeaving = leaving.All,
            allLengths = lengths.All,
            share = shares.Span;
        for (int time = first; time < first + Block && time <= last; time++)
        {
            V flow = default;
            for (int move = 0; move < moves.Length; move++)
            {
                (int from, int channel, int to) = moves[move];
                if (channel >= 0)
                {
                    flow = allLeaving[channel + time];
                    for (int begun = first; begun < time; begun++)
                    {
                        flow = V.MultiplyAdd(allEntries[from + begun], allLengths[channel + time - begun], flow);
                    }

                    allLeaving[channel + time] = flow;
                }

                allEntries[to + time] += (flow * share[move]).FlushBelow(DrawnStay<V>.Tiny);
            }
        }
    }

    /// <summary>What is in a state is what has entered less what has left.</summary>
    private void Balance(int state)
    {
        Span<V> there = occupancy[state][..(last + 1)],
            entering = entries[state];
        for (int channel = 0; channel < origin.Kernel[state].Channels; channel++)
        {
            ReadOnlySpan<V> left = leaving[firstChannel[state] + channel];
            for (int time = 0; time < there.Length; time++)
            {
                there[time] -= left[time];
            }
        }

        V sum = default;
        for (int time = 0; time < there.Length; time++)
        {
            sum += there[time] + entering[time];
            there[time] = V.Min(V.Max(sum, 0.0), total);
        }
    }
}
