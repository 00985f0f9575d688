using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Ingestion;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Models.Hidden;

/// <summary>One stay of a sampled path: its state, its first step and the steps that show it.</summary>
internal readonly record struct Segment(int State, int Start, int Steps);

/// <summary>
/// Samples a whole path given the laws: filters forward over states and ages, scaled to sum to one at each step, and then
/// draws stays backward from the last, which is open. See docs/methods.md, "Hidden states".
/// </summary>
internal sealed class PathFilter : ILaneJob<double>
{
    /// <summary>The oldest ages are let go once they hold less than this share of their state.</summary>
    private const double Negligible = 1e-18;
    private const double Tiny = 1e-150,
        MinLogRatio = -230;
    private const int Padding = 8;

    private readonly SampledLaw[] laws;
    private readonly bool[] exact;
    private readonly int shown,
        channels;
    private readonly int[] firstChannel;
    private readonly (int Law, int Exit)[][] sources;

    // By step and law: the chance of a stay beginning, and the emission over the step's total. By step and channel: of one ending.
    private readonly double[] entries,
        ratios,
        flows;

    // By law and step: the chance of a stay that began then and still goes on. By state and step: the emissions.
    private readonly double[][] starts,
        densities;
    private readonly double[] scores,
        last;
    private (int Steps, int Offset, double[] Initial, Timeline Data) task;

    /// <param name="laws">One for each state, and perhaps then one for each state's first stay.</param>
    /// <param name="exact">For each state, whether it can be entered only at a row.</param>
    /// <param name="longest">The most steps of any subject.</param>
    public PathFilter(SampledLaw[] laws, bool[] exact, int longest)
    {
        (this.laws, this.exact, shown, firstChannel) = (laws, exact, exact.Length, new int[laws.Length]);
        for (int law = 0; law < laws.Length; law++)
        {
            (firstChannel[law], channels) = (channels, channels + laws[law].Channels);
        }

        sources =
        [
            .. exact.Select(
                (_, state) =>
                    laws.Select((own, law) => (Law: law, Exit: Array.IndexOf(own.Exits, state))).Where(source => source.Exit >= 0).ToArray()
            ),
        ];
        (entries, ratios, flows) = (
            new double[(long)longest * laws.Length],
            new double[(long)longest * laws.Length],
            new double[(long)longest * channels]
        );
        (starts, densities) = ([.. laws.Select(_ => new double[longest + Padding])], [.. exact.Select(_ => new double[longest + Padding])]);
        (scores, last) = (new double[longest + Padding], new double[laws.Length]);
    }

    public LaneWidth Width { get; init; }

    /// <summary>Whether <see cref="Scores"/> is filled in.</summary>
    public bool KeepsScores { get; set; }

    /// <summary>The log density of each step's row given those before it.</summary>
    public ReadOnlySpan<double> Scores => scores.AsSpan(0, task.Steps);

    private static ReadOnlySpan<double> OneAmongZeros => [0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0];

    /// <param name="data">The series.</param>
    /// <param name="subject">Whose rows.</param>
    /// <param name="emission">How the states show.</param>
    /// <param name="parameters">Each state's parameters.</param>
    /// <param name="initial">The chance of beginning under each law.</param>
    public void Forward(Timeline data, int subject, Emission emission, double[][] parameters, double[] initial)
    {
        task = (data.StepsOf(subject), data.Offsets[subject], initial, data);
        for (int state = 0; state < shown; state++)
        {
            emission.LogDensities(parameters[state], data.Rows(subject, 0, task.Steps), densities[state].AsSpan(0, task.Steps));
        }

        if (!(Width.Run(this) > 0))
        {
            throw new SojournException(
                $"No path of states can give the rows of {(data.Series.Tracks[subject].Id is { Length: > 0 } id ? Words.Quote(id) : "the series")}. Allow more moves with --allow, or use a smaller --step."
            );
        }
    }

    /// <summary>Draws a path for the rows last filtered, in order of time.</summary>
    public void Backward(Random random, List<Segment> path)
    {
        path.Clear();
        int law = Weights.Pick(last, random),
            channel = -1;
        Span<double> weights = stackalloc double[laws.Length];
        double total = last[law];
        for (int end = task.Steps - 1; ;)
        {
            int steps = DrawLength(law, channel, end, total * random.NextDouble());
            path.Add(new Segment(law, end + 1 - steps, steps));
            if ((end -= steps) < 0)
            {
                path.Reverse();
                return;
            }

            (int Law, int Exit)[] from = sources[law];
            for (int i = 0; i < from.Length; i++)
            {
                weights[i] =
                    flows[(end * channels) + firstChannel[from[i].Law] + laws[from[i].Law].ChannelOf(from[i].Exit)]
                    * laws[from[i].Law].Shares[from[i].Exit];
            }

            (law, int exit) = from[Weights.Pick(weights[..from.Length], random)];
            channel = laws[law].ChannelOf(exit);
            total = flows[(end * channels) + firstChannel[law] + channel];
        }
    }

    double ILaneJob<double>.Run<V>()
    {
        (int steps, int count) = (task.Steps, laws.Length);
        ScaleDensities<V>();
        Span<int> oldest = stackalloc int[count];
        Span<double> carried = stackalloc double[count],
            entering = stackalloc double[count];
        task.Initial.CopyTo(entering);
        bool anyExact = Array.IndexOf(exact, true) >= 0;
        double total = 1;
        for (int step = 0; step < steps && total > 0; step++)
        {
            Span<double> ratio = ratios.AsSpan(step * count, count),
                entry = entries.AsSpan(step * count, count),
                flow = flows.AsSpan(step * channels, channels);
            bool unseen = anyExact && step > 0 && !task.Data.IsObserved(task.Offset + step);
            total = 0;
            for (int law = 0; law < count; law++)
            {
                int state = law < shown ? law : law - shown;
                entry[law] = (unseen && exact[state]) || entering[law] < Tiny ? 0 : entering[law];
                total += last[law] = (ratio[law] = densities[state][step]) * (carried[law] + entry[law]);
                entering[law] = 0;
            }

            scores[step] += KeepsScores ? Math.Log(total) : 0;
            double inverse = total > 0 ? 1 / total : 0;
            for (int law = 0; law < count; law++)
            {
                SampledLaw own = laws[law];
                Span<double> ending = flow.Slice(firstChannel[law], own.Channels);
                last[law] *= inverse;
                carried[law] = Advance<V>(
                    own,
                    MemoryMarshal.Cast<double, V>(starts[law].AsSpan()),
                    ref oldest[law],
                    step,
                    entry[law],
                    ratio[law] *= inverse,
                    last[law],
                    ending
                );
                (int[] exits, double[] shares) = (own.Exits, own.Shares);
                for (int exit = 0; exit < exits.Length; exit++)
                {
                    entering[exits[exit]] += ending[ending.Length == 1 ? 0 : exit] * shares[exit];
                }
            }
        }

        Array.ForEach(starts, own => Array.Clear(own, 0, steps + Padding));
        return total;
    }

    /// <summary>Takes one law's stays, by their start, through a step. Gives the chance of going on, and fills in that of ending by each channel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Advance<V>(
        SampledLaw law,
        Span<V> starts,
        ref int oldest,
        int step,
        double entry,
        double ratio,
        double mass,
        Span<double> ending
    )
        where V : unmanaged, ILanes<V>
    {
        (int newest, int lane) = ((int)((uint)step / V.Count), (int)((uint)step % V.Count));
        if (mass <= Tiny)
        {
            starts[oldest..(newest + 1)].Clear();
            ending.Clear();
            oldest = newest;
            return 0;
        }

        V factor = ratio;
        while (lane == 0 && oldest < newest && !V.Any(V.Less(Negligible * mass, starts[oldest] * factor)))
        {
            starts[oldest++] = default;
        }

        int age = step - (oldest * V.Count);
        if (age >= law.Ready)
        {
            law.Extend(age + 1);
        }

        // The entry is added through a mask, for a narrow store would stall the wide load after it.
        starts[newest] += At<V>(OneAmongZeros, Padding - lane) * entry;
        Span<V> stays = starts[oldest..(newest + 1)];
        int first = law.Youngest - age;
        for (int channel = 1; channel < ending.Length; channel++)
        {
            V sum = default;
            for (int i = 0; i < stays.Length; i++)
            {
                sum = V.MultiplyAdd(stays[i], At<V>(law.Tables[1 + channel], first + (i * V.Count)), sum);
            }

            ending[channel] = sum.Sum() * ratio;
        }

        ref V goOn = ref At<V>(law.Tables[0], first),
            ends = ref At<V>(law.Tables[1], first);
        V carried = default,
            ended = default;
        for (int i = 0; i < stays.Length; i++)
        {
            V now = stays[i] * factor,
                next = now * Unsafe.Add(ref goOn, i);
            ended = V.MultiplyAdd(now, Unsafe.Add(ref ends, i), ended);
            carried += next;
            stays[i] = next.FlushBelow(1e-250);
        }

        if (ending.Length > 0)
        {
            ending[0] = ended.Sum();
        }

        return carried.Sum();
    }

    /// <summary>The lanes that begin at a place. The tables' padding keeps the last of them inside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref V At<V>(ReadOnlySpan<double> values, int place) => ref Unsafe.As<double, V>(ref Unsafe.AsRef(in values[place]));

    /// <summary>Turns log densities into ratios to each step's largest. Only a density of zero stays zero.</summary>
    private void ScaleDensities<V>()
        where V : unmanaged, ILanes<V>
    {
        for (int i = 0; i * V.Count < task.Steps; i++)
        {
            V most = -1e300;
            foreach (double[] logs in densities)
            {
                most = V.Max(most, MemoryMarshal.Cast<double, V>(logs.AsSpan())[i]);
            }

            foreach (double[] logs in densities)
            {
                ref V log = ref MemoryMarshal.Cast<double, V>(logs.AsSpan())[i];
                log = V.Less(double.NegativeInfinity, log) & V.Exp(V.Max(log - most, MinLogRatio));
            }

            MemoryMarshal.Cast<double, V>(scores.AsSpan())[i] = most;
        }
    }

    /// <summary>Walks back from a stay's last step until its possible starts have used up a share of their total. The channel is −1 for an open stay.</summary>
    private int DrawLength(int law, int channel, int end, double share)
    {
        (SampledLaw own, double product, int length) = (laws[law], 1, 1);
        for (int age = 0; age <= end && age < own.Ready && share >= 0 && product is > 0 and < double.MaxValue; age++)
        {
            int at = ((end - age) * laws.Length) + law;
            double term = entries[at] * (product *= ratios[at]) * (channel < 0 ? 1 : own.Ends(channel, age));
            (length, share) = term is > 0 and < double.MaxValue ? (age + 1, share - term) : (length, share);
            product *= own.Survive(age);
        }

        return length;
    }
}
