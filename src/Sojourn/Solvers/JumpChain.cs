using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>One draw per lane of the chain of moves and the mean stays, from which all that happens at last follows.</summary>
internal sealed class JumpChain<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>A possible move keeps at least this chance, so that every draw has the same closed classes.</summary>
    private const double MinChance = 1e-30,
        Huge = 1e120;

    private readonly Origin origin;
    private readonly DrawnKernel<V> kernel;
    private readonly int[] live;
    private readonly ConvolutionSolver<V>? sinceLastSeen;

    // By state: the chance of each next state; the same while states are being eliminated; and single values.
    private readonly LaneGrid<V> moves,
        reduced,
        byState;

    public JumpChain(Origin origin, DrawScope context)
    {
        (this.origin, kernel) = (origin, new DrawnKernel<V>(origin.Kernel, origin.Positions.Length > 1 ? 4096 : 0, context));
        live = [.. origin.Reachable.Where(state => !origin.Kernel[state].IsAbsorbing)];
        sinceLastSeen = origin.Delay > 0 ? new ConvolutionSolver<V>(origin, 0, context) : null;
        int states = origin.Kernel.Length;
        (moves, reduced, byState) = (new LaneGrid<V>(states, states), new LaneGrid<V>(states, states), new LaneGrid<V>(6, states));
    }

    public Span<V> MeanStays => byState[0];

    /// <summary>The part of each mean stay that lies beyond the longest stay seen.</summary>
    public Span<V> BeyondData => byState[1];

    /// <summary>After a passage: the expected stays in each state within it, and the chance of leaving it for each state outside.</summary>
    public Span<V> Visits => byState[2];

    public void Draw(DrawBatch batch)
    {
        kernel.Begin(batch);
        sinceLastSeen?.Solve(batch);
        foreach (int state in live)
        {
            moves[state].Clear();
            MeanStays[state] = AddMoves(new Position(state, 0, UnknownStart: false), moves[state], out BeyondData[state]);
        }
    }

    /// <summary>The expected steps from time 0 until the subjects of the start have left a set of states from which all can be left.</summary>
    public V Passage(bool[] within, out V beyondData)
    {
        V steps = beyondData = default;
        Visits.Clear();
        foreach (Position cell in origin.Positions)
        {
            if (cell.IsFresh || !within[cell.State])
            {
                Visits[cell.State] += cell.Weight;
                continue;
            }

            steps += cell.Weight * AddMoves(cell, Visits, out V beyond);
            beyondData += cell.Weight * beyond;
        }

        steps += Onward(within, out V later);
        beyondData += later;
        return sinceLastSeen is null
            ? steps
            : V.Max(steps - sinceLastSeen.StepsBeforeTimeZero(Array.FindAll(live, state => within[state])), 0.0);
    }

    /// <summary>As <see cref="Passage"/>, for subjects that enter the states as <see cref="Visits"/> now says.</summary>
    public V Onward(bool[] within, out V beyondData)
    {
        int[] states = Array.FindAll(live, state => within[state]);
        Solve(states, within);
        V steps = beyondData = default;
        foreach (int state in states)
        {
            steps += Visits[state] * MeanStays[state];
            beyondData += Visits[state] * BeyondData[state];
            foreach (int exit in origin.Kernel[state].Exits)
            {
                Visits[exit] += within[exit] ? default : Visits[state] * moves[state][exit];
            }
        }

        return steps;
    }

    /// <summary>The expected steps from one entry to a state to the next, leaving in <see cref="Visits"/> the stays of such a cycle.</summary>
    public V Cycle(int state, bool[] restOfClass)
    {
        moves[state].CopyTo(Visits);
        return MeanStays[state] + Onward(restOfClass, out _);
    }

    private V AddMoves(in Position cell, Span<V> next, out V beyondData)
    {
        DrawnStay<V> stay = kernel[cell.State];
        Span<V> ends = byState[3][..stay.Model.Channels];
        V steps = cell.UnknownStart
            ? stay.OutlookOfUnknownAge(cell.Age, ends, out beyondData)
            : stay.Outlook(cell.Age, ends, out beyondData);
        for (int exit = 0; exit < stay.Shares.Length; exit++)
        {
            next[stay.Model.Exits[exit]] += cell.Weight * V.Max(ends[stay.Model.ChannelOf(exit)] * stay.Shares[exit], MinChance);
        }

        beyondData = V.Min(beyondData, Huge);
        return V.Min(steps, Huge);
    }

    /// <summary>Solves visits = entries + visits·moves by the elimination of Grassmann, Taksar and Heyman, which never subtracts.</summary>
    private void Solve(int[] states, bool[] within)
    {
        Span<V> escape = byState[4],
            leaving = byState[5],
            visits = Visits;
        foreach (int state in states)
        {
            moves[state].CopyTo(reduced[state]);
            escape[state] = default;
            foreach (int exit in origin.Kernel[state].Exits)
            {
                escape[state] += within[exit] ? default : moves[state][exit];
            }
        }

        for (int k = 0; k < states.Length; k++)
        {
            int gone = states[k];
            ReadOnlySpan<int> rest = states.AsSpan(k + 1);
            V sum = escape[gone];
            foreach (int other in rest)
            {
                sum += reduced[gone][other];
            }

            leaving[gone] = sum = V.Max(sum, 1 / Huge);
            foreach (int other in rest)
            {
                visits[other] += visits[gone] * reduced[gone][other] / sum;
                if (reduced[other][gone] / sum is V factor && V.Any(factor))
                {
                    escape[other] += factor * escape[gone];
                    foreach (int to in rest)
                    {
                        reduced[other][to] += factor * reduced[gone][to];
                    }
                }
            }
        }

        for (int k = states.Length - 1; k >= 0; k--)
        {
            V sum = visits[states[k]];
            foreach (int later in states.AsSpan(k + 1))
            {
                sum += visits[later] * reduced[later][states[k]];
            }

            visits[states[k]] = V.Min(sum / leaving[states[k]], Huge);
        }
    }
}
