using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>
/// Solves the Markov renewal equations forward in time. What leaves a state is its past entries convolved with the distribution of
/// its stays, and what leaves one state enters another. See docs/methods.md, "The solver".
/// </summary>
/// <remarks>Inside, time 0 is the earliest last sighting, which is the origin's delay before the question's time 0.</remarks>
internal sealed class ConvolutionSolver<V> : Solver<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Time advances in blocks: all earlier entries are convolved at once, and only those within the block step by step.</summary>
    private const int Block = Convolution.Block;

    private readonly Origin origin;
    private readonly DrawnKernel<V> kernel;
    private readonly int[] leavable;
    private readonly int lastTime;
    private readonly int stride;
    private readonly double totalWeight;

    // By state: the row of its first channel; whether any stay in it begins; the longest stay that is possible in this batch; and,
    // where that is long, its convolution by FFT.
    private readonly int[] firstChannel;
    private readonly bool[] isEntered;
    private readonly int[] support;
    private readonly LongConvolution<V>?[] longConvolutions;

    // By transition, in the order of states and then of exits.
    private readonly Transition[] transitions;
    private readonly LaneBuffer<V> shares;

    // By state and time.
    private readonly LaneGrid<V> entries;
    private readonly LaneGrid<V> occupancy;

    // By channel, and then by time or by the length of the stay.
    private readonly LaneGrid<V> leaving;
    private readonly LaneGrid<V> lengths;

    public ConvolutionSolver(Origin origin, int horizon, DrawScope scope)
    {
        this.origin = origin;
        lastTime = origin.Delay + horizon;
        leavable = [.. origin.Leavable];

        // The kernels read and write whole blocks, which may run past the last time.
        stride = lastTime + (2 * Block) + 1;

        int states = origin.Kernel.Length;
        int channels = 0;
        firstChannel = new int[states];
        isEntered = new bool[states];
        foreach (int state in leavable)
        {
            firstChannel[state] = channels;
            channels += origin.Kernel[state].Channels;
            foreach (int exit in origin.Kernel[state].Exits)
            {
                isEntered[exit] = true;
            }
        }

        foreach (Position position in origin.Positions)
        {
            isEntered[position.State] |= position.IsFresh;
            totalWeight += position.Weight * (position.EveryStep ? horizon : 1);
        }

        // Some of one subject's possible positions may hold all its weight in a draw.
        if (Array.Exists(origin.Positions, position => position.FactorsBySample is not null))
        {
            totalWeight = 1;
        }

        support = new int[states];
        longConvolutions = new LongConvolution<V>[states];
        transitions = ListTransitions();
        shares = new LaneBuffer<V>(transitions.Length);
        kernel = new DrawnKernel<V>(origin.Kernel, CachedSteps(origin, lastTime), scope);
        entries = new LaneGrid<V>(states, stride);
        occupancy = new LaneGrid<V>(states, stride);
        leaving = new LaneGrid<V>(channels, stride);
        lengths = new LaneGrid<V>(channels, stride);
    }

    public static double ScratchDoubles(Origin origin, int horizon)
    {
        int steps = origin.Delay + horizon;
        double channels = origin.Reachable.Sum(state => origin.Kernel[state].Channels + 1);

        // The transforms of a long convolution need several more rows for each channel.
        int rowsPerChannel = steps > LongConvolution.MinSupport ? 12 : 2;
        double rows = (2 * origin.Kernel.Length) + (rowsPerChannel * channels);
        return (rows * steps) + (channels * CachedSteps(origin, steps));
    }

    public override ReadOnlySpan<V> Occupancy(int state) => occupancy[state][origin.Delay..(lastTime + 1)];

    public override ReadOnlySpan<V> Entries(int state) => entries[state][origin.Delay..(lastTime + 1)];

    public override V Transitions(int state, int exit, int time)
    {
        int channel = firstChannel[state] + origin.Kernel[state].ChannelOf(exit);
        return leaving[channel][origin.Delay + time] * kernel[state].Shares[exit];
    }

    public override V StepsBeforeTimeZero(int[] states)
    {
        V sum = default;
        foreach (int state in states)
        {
            foreach (V present in occupancy[state][..origin.Delay])
            {
                sum += present;
            }
        }

        return sum;
    }

    public override void Solve(DrawBatch batch, ReadOnlySpan<V> weights = default)
    {
        kernel.Begin(batch);
        entries.All.Clear();
        occupancy.All.Clear();
        leaving.All.Clear();

        int transition = 0;
        foreach (int state in leavable)
        {
            DrawLengths(state);
            Span<V> exitShares = kernel[state].Shares;
            exitShares.CopyTo(shares.Span[transition..]);
            transition += exitShares.Length;
        }

        for (int i = 0; i < origin.Positions.Length; i++)
        {
            AddStart(origin.Positions[i], weights.IsEmpty ? origin.Positions[i].WeightIn<V>(batch) : weights[i]);
        }

        for (int first = 0; first <= lastTime; first += Block)
        {
            ConvolveEarlierEntries(first);
            AdvanceWithinBlock(first);
        }

        foreach (int state in origin.Reachable)
        {
            AccumulateOccupancy(state);
        }
    }

    private static int CachedSteps(Origin origin, int lastTime)
    {
        int oldest = origin.Positions.Length > 1 ? origin.Positions.Max(position => position.Age) : 0;
        return lastTime + Math.Min(oldest, DrawnKernel<V>.MaxCachedAge);
    }

    private Transition[] ListTransitions()
    {
        var list = new List<Transition>();
        foreach (int state in leavable)
        {
            StateHazards hazards = origin.Kernel[state];
            for (int exit = 0; exit < hazards.Exits.Length; exit++)
            {
                int channel = firstChannel[state] + hazards.ChannelOf(exit);
                list.Add(new Transition(state * stride, channel * stride, hazards.Exits[exit] * stride, exit < hazards.Channels));
            }
        }

        return [.. list];
    }

    /// <summary>The rows of a state's channels, one after another.</summary>
    private Span<V> ChannelsOf(LaneGrid<V> grid, int state) => grid.All[(firstChannel[state] * stride)..];

    /// <summary>Fills in the probability that a new stay has each length and ends through each channel.</summary>
    private void DrawLengths(int state)
    {
        int channels = origin.Kernel[state].Channels;
        for (int channel = 0; channel < channels; channel++)
        {
            lengths[firstChannel[state] + channel][..(support[state] + 1)].Clear();
        }

        support[state] = isEntered[state] ? kernel[state].AddEnds(0, 1.0, lastTime, ChannelsOf(lengths, state), stride) : 0;
        if (support[state] >= LongConvolution.MinSupport)
        {
            longConvolutions[state] ??= new LongConvolution<V>(channels, lastTime);
            longConvolutions[state]!.Begin(ChannelsOf(lengths, state), stride, support[state]);
        }
    }

    /// <summary>A fresh stay is an entry like any other. An older one has a distribution of its own, so its ends are added here.</summary>
    private void AddStart(in Position position, in V weight)
    {
        int time = origin.Delay - position.Delay;
        LaneGrid<V> grid = position.IsFresh ? entries : occupancy;
        Range times = position.EveryStep ? (time + 1)..(lastTime + 1) : time..(time + 1);
        foreach (ref V arriving in grid[position.State][times])
        {
            arriving += weight;
        }

        if (position.IsFresh || origin.Kernel[position.State].IsAbsorbing)
        {
            return;
        }

        DrawnStay<V> stay = kernel[position.State];
        if (origin.Positions.Length > 1)
        {
            stay.CacheUpTo(position.Age);
        }

        stay.AddEnds(position, weight, lastTime - time, ChannelsOf(leaving, position.State)[time..], stride);
    }

    /// <summary>Adds to what leaves within a block all the stays that began before it.</summary>
    private void ConvolveEarlierEntries(int first)
    {
        foreach (int state in leavable)
        {
            int earliest = first - support[state];
            if (support[state] >= LongConvolution.MinSupport)
            {
                longConvolutions[state]!.Advance(first, entries[state], ChannelsOf(leaving, state), stride);
                earliest = LongConvolution.FirstNear(first);
            }

            ReadOnlySpan<V> past = entries[state][Math.Max(0, earliest)..first];
            int endChannel = firstChannel[state] + origin.Kernel[state].Channels;
            for (int channel = firstChannel[state]; channel < endChannel; channel++)
            {
                Convolution.AddPast(past, lengths[channel], leaving[channel][first..]);
            }
        }
    }

    /// <summary>Completes each channel's flow with the stays begun within the block, and passes it on to the channel's exits.</summary>
    private void AdvanceWithinBlock(int first)
    {
        Span<V> allEntries = entries.All;
        Span<V> allLeaving = leaving.All;
        Span<V> allLengths = lengths.All;
        Span<V> share = shares.Span;
        for (int time = first; time < first + Block && time <= lastTime; time++)
        {
            V flow = default;
            for (int i = 0; i < transitions.Length; i++)
            {
                (int from, int channel, int to, bool opensChannel) = transitions[i];
                if (opensChannel)
                {
                    flow = allLeaving[channel + time];
                    for (int begun = first; begun < time; begun++)
                    {
                        flow = V.MultiplyAdd(allEntries[from + begun], allLengths[channel + time - begun], flow);
                    }

                    allLeaving[channel + time] = flow;
                }

                allEntries[to + time] += (flow * share[i]).FlushBelow(Underflow.Tiny);
            }
        }
    }

    /// <summary>What is in a state is what has entered it less what has left.</summary>
    private void AccumulateOccupancy(int state)
    {
        Span<V> present = occupancy[state][..(lastTime + 1)];
        for (int channel = 0; channel < origin.Kernel[state].Channels; channel++)
        {
            ReadOnlySpan<V> left = leaving[firstChannel[state] + channel];
            for (int time = 0; time < present.Length; time++)
            {
                present[time] -= left[time];
            }
        }

        // Rounding could take the running sum just outside its range.
        ReadOnlySpan<V> entering = entries[state];
        V sum = default;
        for (int time = 0; time < present.Length; time++)
        {
            sum += present[time] + entering[time];
            present[time] = V.Min(V.Max(sum, 0.0), totalWeight);
        }
    }

    /// <summary>A possible transition, as the offsets of its rows in the grids.</summary>
    /// <param name="From">The row of the state left.</param>
    /// <param name="Channel">The row of its channel.</param>
    /// <param name="To">The row of the state entered.</param>
    /// <param name="OpensChannel">False where it shares the channel, and so the flow, of the transition before it.</param>
    private readonly record struct Transition(int From, int Channel, int To, bool OpensChannel);
}
