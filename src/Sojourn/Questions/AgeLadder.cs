using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>
/// Occupancy from many ages of one state at once. From an age, a stay either survives to the next age or ends in a fresh entry,
/// so each age's answer follows from the next one's in one multiply-add per number, with nothing solved or drawn again.
/// </summary>
/// <remarks>
/// Its own cells are what that recursion needs: the hazards of each step above the youngest age and then, by channel, set and time,
/// the occupancy after leaving through that channel.
/// </remarks>
internal sealed class AgeLadder(Origin origin, int[][] sets, int horizon, int[] ages, Query query)
    : Estimand,
        ILaneJob<Dictionary<int, Estimate[]>>
{
    // With fewer ages than this, or ages further apart, it is quicker to solve each on its own.
    private const int MinAges = 6;
    private const int MaxStepsPerAge = 40;

    /// <summary>Bounds the memory at 800 MB.</summary>
    private const double MaxDoubles = 1e8;

    /// <summary>The size of an <see cref="Estimate"/>.</summary>
    private const double DoublesPerEstimate = 6;

    private readonly int state = origin.Positions[0].State;
    private readonly int channels = origin.Kernel[origin.Positions[0].State].Channels;
    private readonly int steps = ages[^1] - ages[0] + horizon;

    public override int CellCount => OnwardCell(channels, 0, 0);

    public override bool IsUncertain => true;

    public override double ScratchDoubles => origin.Kernel[state].Exits.Length * Solver.ScratchDoubles(origin, horizon);

    /// <summary>The cells of an <see cref="Occupancy"/> for one of many open subjects, or null where a ladder does not pay.</summary>
    public static Estimate[]? TryEstimate(Query query, Origin origin, int[][] sets, int horizon)
    {
        if (query is not { Peers: OpenSubjects peers, Member: OpenSubject member, Options.KeepDraws: false, IsFast: false })
        {
            return null;
        }

        if (origin.Positions is not [Position position] || !HasKnownAge(position) || origin.Kernel[position.State].IsAbsorbing)
        {
            return null;
        }

        // A view of the model may be made anew for each subject, and then nothing is shared.
        if (!peers.AreOf(query.Model) || !peers.StandAlike || query.Model.Changes is not null)
        {
            return null;
        }

        int profile = member.Subject.Profile;
        bool isStopped = origin.Kernel != query.Origins[0].Kernel;
        string setNames = string.Join(' ', sets.Select(set => string.Join('+', set)));
        object key = (profile, position.State, horizon, query.Options, setNames, isStopped);
        return peers.Cached(key, Climb)?[position.Age];

        Dictionary<int, Estimate[]>? Climb()
        {
            IEnumerable<Position> alike = peers.PositionsWith(profile).Where(peer => HasKnownAge(peer) && peer.State == position.State);
            var ladder = new AgeLadder(origin, sets, horizon, [.. alike.Select(peer => peer.Age).Distinct().Order()], query);
            return ladder.Pays() ? query.Options.Width.Run(ladder) : null;
        }
    }

    public override Evaluator<V> CreateEvaluator<V>(bool atMeans) => new Ingredients<V>(this, origin, horizon, new DrawScope(atMeans));

    /// <summary>By age, the cells of an <see cref="Occupancy"/> from that age.</summary>
    public Dictionary<int, Estimate[]> Run<V>()
        where V : unmanaged, ILanes<V>
    {
        // Indexed by the age less the youngest, and null for an age that no subject has.
        var estimates = new Estimate[]?[ages[^1] - ages[0] + 1];
        foreach (int age in ages)
        {
            estimates[age - ages[0]] = new Estimate[sets.Length * (horizon + 1)];
        }

        LaneBuffer<V> draws = DrawEngine.DrawsByCell<V>(this, query.Options, query.Cancellation);
        Workers.Run(sets.Length * (steps + 1), query.Options.Threads, () => CreateClimber(draws, estimates), query.Cancellation);
        draws.Return();
        return ages.ToDictionary(age => age, age => estimates[age - ages[0]]!);
    }

    /// <summary>Whether the age at time 0 is known, which it is not for a subject that was last seen earlier.</summary>
    private static bool HasKnownAge(Position position) => position is { UnknownStart: false, Delay: 0 };

    private bool Pays()
    {
        double span = ages[^1] - ages[0];
        double doublesPerDraw = (span + (horizon * (sets.Length + 1.0))) * (channels + 1);
        double doubles = (doublesPerDraw * query.Options.Draws) + (DoublesPerEstimate * ages.Length * sets.Length * horizon);
        return ages.Length >= MinAges && span <= MaxStepsPerAge * ages.Length && doubles <= MaxDoubles;
    }

    private int HazardCell(int step) => step * (channels + 1);

    private int OnwardCell(int channel, int set, int time) => HazardCell(steps) + (((channel * sets.Length) + set) * horizon) + time;

    /// <summary>
    /// One item of work is a set and the age at which a stay is looked at. The start then gets younger as the time gets longer, and
    /// the item's draws stay in the nearest cache.
    /// </summary>
    private Action<int> CreateClimber<V>(LaneBuffer<V> draws, Estimate[]?[] estimates)
        where V : unmanaged, ILanes<V>
    {
        DrawOptions options = query.Options;
        var occupancy = new LaneBuffer<V>(options.BatchCount(V.Count));
        double[] scratch = new double[options.Draws];
        return item =>
        {
            // Ages here are counted from the youngest.
            (int finalAge, int set) = Math.DivRem(item, sets.Length);
            occupancy.Span.Fill(sets[set].Contains(state) ? 1.0 : 0.0);
            for (int time = 0; time <= Math.Min(horizon, finalAge); time++)
            {
                int startAge = finalAge - time;
                if (time > 0)
                {
                    StepDown(occupancy.Span, draws.Span, HazardCell(startAge), set, time - 1);
                }

                if (startAge < estimates.Length && estimates[startAge] is Estimate[] cells)
                {
                    ReadOnlySpan<double> values = MemoryMarshal.Cast<V, double>(occupancy.Span)[..options.Draws];
                    cells[(set * (horizon + 1)) + time] = Estimate.FromDraws<V>(values, options, withMedian: false, scratch);
                }
            }
        };
    }

    /// <summary>P(age, time + 1) = survive · P(age + 1, time) + Σ hazard · onward(time), summed over the channels.</summary>
    private void StepDown<V>(Span<V> occupancy, ReadOnlySpan<V> draws, int hazardCell, int set, int time)
        where V : unmanaged, ILanes<V>
    {
        int batches = occupancy.Length;
        ReadOnlySpan<V> survive = draws.Slice((hazardCell + channels) * batches, batches);
        for (int channel = 0; channel < channels; channel++)
        {
            ReadOnlySpan<V> hazard = draws.Slice((hazardCell + channel) * batches, batches);
            ReadOnlySpan<V> onward = draws.Slice(OnwardCell(channel, set, time) * batches, batches);
            for (int batch = 0; batch < occupancy.Length; batch++)
            {
                V sum = channel == 0 ? occupancy[batch] * survive[batch] : occupancy[batch];
                occupancy[batch] = V.Min(V.MultiplyAdd(hazard[batch], onward[batch], sum), 1.0).FlushBelow(Underflow.Tiny);
            }
        }
    }

    private void FillCells<V>(DrawnStay<V> stay, Solver<V>[] fromExits, DrawBatch batch, Span<V> cells)
        where V : unmanaged, ILanes<V>
    {
        for (int step = 0; step < steps; step++)
        {
            stay.HazardsAt(ages[0] + step + 1).CopyTo(cells[HazardCell(step)..]);
        }

        cells[OnwardCell(0, 0, 0)..].Clear();
        for (int exit = 0; exit < fromExits.Length; exit++)
        {
            fromExits[exit].Solve(batch, [stay.Shares[exit]]);
            for (int set = 0; set < sets.Length; set++)
            {
                fromExits[exit].AddOccupancy(sets[set], cells.Slice(OnwardCell(stay.State.ChannelOf(exit), set, 0), horizon));
            }
        }
    }

    private sealed class Ingredients<V>(AgeLadder ladder, Origin origin, int horizon, DrawScope scope) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        private readonly DrawnKernel<V> kernel = new(origin.Kernel, 0, scope);
        private readonly Solver<V>[] fromExits = Array.ConvertAll(
            origin.Kernel[ladder.state].Exits,
            exit => Solver.Create<V>(Origin.Entering(origin.Kernel, exit), horizon, scope)
        );

        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            kernel.Begin(batch);
            ladder.FillCells(kernel[ladder.state], fromExits, batch, cells);
        }
    }
}
