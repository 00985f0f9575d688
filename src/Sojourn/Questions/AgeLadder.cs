using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>
/// Occupancy from every age of one state at once. From an age, a stay either goes on to the next age or ends in a fresh entry,
/// so each age's answer follows from the next one's in one multiply-add per number, with nothing solved or drawn again.
/// </summary>
internal sealed class AgeLadder(Origin origin, int[][] sets, int horizon, int[] ages, Query asking)
    : Estimand,
        ILaneJob<Dictionary<int, Estimate[]>>
{
    /// <summary>With fewer ages than this, or ages further apart, each is solved on its own.</summary>
    private const int MinAges = 6,
        MaxStepsPerAge = 40;
    private const double MaxDoubles = 1e8;

    private readonly int state = origin.Positions[0].State,
        channels = origin.Kernel[origin.Positions[0].State].Channels,
        steps = ages[^1] - ages[0] + horizon;

    /// <summary>The urns of each step above the youngest age; then by channel, set and time, the occupancy after leaving that way.</summary>
    public override int Cells => Onward(channels, 0, 0);

    public override bool IsUncertain => true;

    public override double Workspace => origin.Kernel[state].Exits.Length * ConvolutionSolver<Scalar>.Workspace(origin, horizon);

    /// <summary>The cells of an <see cref="OccupancyQuestion"/> for one member of a fleet, or null where a ladder does not pay.</summary>
    public static Estimate[]? TryFor(Query asking, Origin origin, int[][] sets, int horizon)
    {
        if (
            asking is not { Fleet: OpenSubjects fleet, Options.KeepDraws: false }
            || origin.Positions is not [{ UnknownStart: false, Delay: 0 } cell]
            || origin.Kernel[cell.State].IsAbsorbing
        )
        {
            return null;
        }

        StateHazards[] kernel = asking.Parts[0].Kernel;
        object key = (
            kernel,
            cell.State,
            horizon,
            asking.Options,
            string.Join(' ', sets.Select(set => string.Join('+', set))),
            origin.Kernel == kernel
        );
        return fleet
            .Shared(key, () =>
            {
                int[] ages =
                [
                    .. fleet
                        .CellsOf(asking.Model, kernel)
                        .Where(other => other is { UnknownStart: false, Delay: 0 } && other.State == cell.State)
                        .Select(other => other.Age)
                        .Distinct()
                        .Order(),
                ];
                double span = ages[^1] - ages[0],
                    size = (span + (horizon * (sets.Length + 1.0))) * (origin.Kernel[cell.State].Channels + 1);
                return
                    ages.Length >= MinAges
                    && span <= MaxStepsPerAge * ages.Length
                    && (size * asking.Options.Draws) + (6.0 * ages.Length * sets.Length * horizon) <= MaxDoubles
                    ? asking.Options.Width.Run(new AgeLadder(origin, sets, horizon, ages, asking))
                    : null;
            })
            ?[cell.Age];
    }

    public override Evaluator<V> Prepare<V>(bool means) => new Rungs<V>(this, origin, new DrawScope(means));

    public Dictionary<int, Estimate[]> Run<V>()
        where V : unmanaged, ILanes<V>
    {
        DrawOptions options = asking.Options;
        int batches = (options.Draws + V.Count - 1) / V.Count;
        LaneBuffer<V> draws = DrawEngine.ByCell<V>(this, options, asking.Cancellation);
        var estimates = new Estimate[]?[ages[^1] - ages[0] + 1];
        Array.ForEach(ages, age => estimates[age - ages[0]] = new Estimate[sets.Length * (horizon + 1)]);

        // One item is a set and the age at which it is asked about; its draws stay in the nearest cache while the start gets younger.
        Workers.Run(sets.Length * (steps + 1), options.Threads, Climber, asking.Cancellation);
        draws.Return();
        return ages.ToDictionary(age => age, age => estimates[age - ages[0]]!);

        Action<int> Climber()
        {
            (var there, double[] scratch) = (new LaneBuffer<V>(batches), new double[options.Draws]);
            return item =>
            {
                (int reached, int set) = Math.DivRem(item, sets.Length);
                there.Span.Fill(sets[set].Contains(state) ? 1.0 : 0.0);
                for (int time = 0, start = reached; time <= horizon && start >= 0; time++, start--)
                {
                    if (time > 0)
                    {
                        StepDown(there.Span, draws.Span, start * (channels + 1), set, time - 1);
                    }

                    if (start < estimates.Length && estimates[start] is Estimate[] own)
                    {
                        own[(set * (horizon + 1)) + time] = Estimate.Of<V>(
                            MemoryMarshal.Cast<V, double>(there.Span)[..options.Draws],
                            options,
                            withMedian: false,
                            scratch
                        );
                    }
                }
            };
        }
    }

    private int Onward(int channel, int set, int time) => (steps * (channels + 1)) + (((channel * sets.Length) + set) * horizon) + time;

    private void StepDown<V>(Span<V> there, ReadOnlySpan<V> draws, int urn, int set, int time)
        where V : unmanaged, ILanes<V>
    {
        ReadOnlySpan<V> goOn = draws.Slice((urn + channels) * there.Length, there.Length);
        for (int channel = 0; channel < channels; channel++)
        {
            ReadOnlySpan<V> ends = draws.Slice((urn + channel) * there.Length, there.Length),
                onward = draws.Slice(Onward(channel, set, time) * there.Length, there.Length);
            for (int batch = 0; batch < there.Length; batch++)
            {
                there[batch] = V.Min(
                        V.MultiplyAdd(ends[batch], onward[batch], channel == 0 ? there[batch] * goOn[batch] : there[batch]),
                        1.0
                    )
                    .FlushBelow(DrawnStay<V>.Tiny);
            }
        }
    }

    private sealed class Rungs<V>(AgeLadder ladder, Origin origin, DrawScope context) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        private readonly DrawnKernel<V> kernel = new(origin.Kernel, 0, context);
        private readonly ConvolutionSolver<V>[] fresh = ladder.FreshSolvers<V>(context);

        public override void Evaluate(DrawBatch batch, Span<V> cells) =>
            ladder.Fill(kernel.Begin(batch)[ladder.state], fresh, batch, cells);
    }

    private ConvolutionSolver<V>[] FreshSolvers<V>(DrawScope context)
        where V : unmanaged, ILanes<V> =>
        Array.ConvertAll(origin.Kernel[state].Exits, exit => new ConvolutionSolver<V>(
            new Origin(origin.Kernel, [new Position(exit, 0, UnknownStart: false)]),
            horizon,
            context
        ));

    private void Fill<V>(DrawnStay<V> stay, ConvolutionSolver<V>[] fresh, DrawBatch batch, Span<V> cells)
        where V : unmanaged, ILanes<V>
    {
        for (int step = 0; step < steps; step++)
        {
            stay.Urn(ages[0] + step + 1).CopyTo(cells[(step * (channels + 1))..]);
        }

        cells[Onward(0, 0, 0)..].Clear();
        for (int exit = 0; exit < fresh.Length; exit++)
        {
            fresh[exit].Solve(batch, [stay.Shares[exit]]);
            for (int set = 0; set < sets.Length; set++)
            {
                fresh[exit].AddOccupancy(sets[set], cells.Slice(Onward(stay.Model.ChannelOf(exit), set, 0), horizon));
            }
        }
    }
}
