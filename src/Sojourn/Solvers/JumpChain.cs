using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>
/// One draw per lane of the embedded Markov chain and the mean stays. All that happens in the long run follows from those two.
/// </summary>
internal sealed class JumpChain<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Stays of several ages share so many cached steps.</summary>
    public const int CachedSteps = 4096;

    /// <summary>A possible transition keeps at least this probability, so that every draw has the same closed classes.</summary>
    private const double MinProbability = 1e-30;

    /// <summary>Caps times and counts that may be infinite, so that a product of two stays finite.</summary>
    private const double Huge = 1e120;

    private readonly Origin origin;
    private readonly DrawnKernel<V> kernel;
    private readonly int[] leavable;

    // For subjects that were last seen before time 0, it gives the steps that have already passed.
    private readonly Solver<V>? sinceLastSeen;

    // By state and next state: the transition probabilities, and the same while states are being eliminated.
    private readonly LaneGrid<V> probabilities;
    private readonly LaneGrid<V> reduced;

    // Six rows with one value for each state, which the properties below name.
    private readonly LaneGrid<V> byState;

    private DrawBatch drawn;

    public JumpChain(Origin origin, DrawScope scope)
    {
        this.origin = origin;
        kernel = new DrawnKernel<V>(origin.Kernel, origin.Positions.Length > 1 ? CachedSteps : 0, scope);
        leavable = [.. origin.Leavable];
        sinceLastSeen = origin.Delay > 0 ? Solver.Create<V>(origin, horizon: 0, scope) : null;

        int states = origin.Kernel.Length;
        probabilities = new LaneGrid<V>(states, states);
        reduced = new LaneGrid<V>(states, states);
        byState = new LaneGrid<V>(6, states);
    }

    public Span<V> MeanStays => byState[0];

    /// <summary>The part of each mean stay that lies beyond the longest stay seen.</summary>
    public Span<V> BeyondData => byState[1];

    /// <summary>
    /// Before a passage through a set of states, the weight that enters each state. After it, the expected stays in each state
    /// within the set, and the probability of ending in each outside it.
    /// </summary>
    public Span<V> Visits => byState[2];

    private Span<V> ChannelProbabilities => byState[3];

    /// <summary>During elimination, the probability of leaving the set from a state, directly or through eliminated states.</summary>
    private Span<V> Escape => byState[4];

    /// <summary>One less the probability that a state returns to itself through the states eliminated before it.</summary>
    private Span<V> Pivots => byState[5];

    /// <summary>Draws the chain and the mean stays of a batch.</summary>
    public void Draw(DrawBatch batch)
    {
        drawn = batch;
        kernel.Begin(batch);
        sinceLastSeen?.Solve(batch);
        foreach (int state in leavable)
        {
            probabilities[state].Clear();
            MeanStays[state] = AddExits(new Position(state, 0, UnknownStart: false), probabilities[state], out BeyondData[state]);
        }
    }

    /// <summary>The expected steps from time 0 until the subjects of the start have left a set of transient states.</summary>
    public V Passage(bool[] within, out V beyondData)
    {
        V steps = default;
        beyondData = default;
        Visits.Clear();
        foreach (Position position in origin.Positions)
        {
            V weight = position.WeightIn<V>(drawn);
            if (position.IsFresh || !within[position.State])
            {
                Visits[position.State] += weight;
                continue;
            }

            // A stay that is under way is finished first, and its exits are then fresh entries.
            steps += weight * AddExits(position, Visits, out V ownBeyond);
            beyondData += weight * ownBeyond;
        }

        steps += PassageFromEntries(within, out V laterBeyond);
        beyondData += laterBeyond;
        if (sinceLastSeen is null)
        {
            return steps;
        }

        V alreadySpent = sinceLastSeen.StepsBeforeTimeZero(Array.FindAll(leavable, state => within[state]));
        return V.Max(steps - alreadySpent, 0.0);
    }

    /// <summary>As <see cref="Passage"/>, for fresh entries with the weights that the caller has put in <see cref="Visits"/>.</summary>
    public V PassageFromEntries(bool[] within, out V beyondData)
    {
        int[] states = Array.FindAll(leavable, state => within[state]);
        SolveForVisits(states, within);

        V steps = default;
        beyondData = default;
        foreach (int state in states)
        {
            steps += Visits[state] * MeanStays[state];
            beyondData += Visits[state] * BeyondData[state];
            foreach (int exit in origin.Kernel[state].Exits)
            {
                if (!within[exit])
                {
                    Visits[exit] += Visits[state] * probabilities[state][exit];
                }
            }
        }

        return steps;
    }

    /// <summary>The expected steps from one entry to a state to the next. <see cref="Visits"/> then holds the cycle's stays.</summary>
    public V Cycle(int state, bool[] restOfClass)
    {
        probabilities[state].CopyTo(Visits);
        return MeanStays[state] + PassageFromEntries(restOfClass, out _);
    }

    /// <summary>Adds where the stay at a position leads, by its weight, and gives its mean residual life.</summary>
    private V AddExits(in Position position, Span<V> next, out V beyondData)
    {
        DrawnStay<V> stay = kernel[position.State];
        Span<V> byChannel = ChannelProbabilities[..stay.State.Channels];
        V steps = stay.Residual.Mean(position, byChannel, out beyondData);
        for (int exit = 0; exit < stay.Shares.Length; exit++)
        {
            V probability = V.Max(byChannel[stay.State.ChannelOf(exit)] * stay.Shares[exit], MinProbability);
            next[stay.State.Exits[exit]] += position.Weight * probability;
        }

        beyondData = V.Min(beyondData, Huge);
        return V.Min(steps, Huge);
    }

    /// <summary>Solves visits = entries + visits·P by the elimination of Grassmann, Taksar and Heyman, which never subtracts.</summary>
    private void SolveForVisits(int[] states, bool[] within)
    {
        foreach (int state in states)
        {
            probabilities[state].CopyTo(reduced[state]);
            Escape[state] = default;
            foreach (int exit in origin.Kernel[state].Exits)
            {
                if (!within[exit])
                {
                    Escape[state] += probabilities[state][exit];
                }
            }
        }

        for (int k = 0; k < states.Length; k++)
        {
            Eliminate(states[k], states.AsSpan(k + 1));
        }

        Span<V> visits = Visits;
        for (int k = states.Length - 1; k >= 0; k--)
        {
            int state = states[k];
            V entering = visits[state];
            foreach (int later in states.AsSpan(k + 1))
            {
                entering += visits[later] * reduced[later][state];
            }

            visits[state] = V.Min(entering / Pivots[state], Huge);
        }
    }

    /// <summary>Reroutes all that passes through one state to the states that remain.</summary>
    private void Eliminate(int state, ReadOnlySpan<int> remaining)
    {
        Span<V> visits = Visits;
        Span<V> escape = Escape;
        V pivot = escape[state];
        foreach (int other in remaining)
        {
            pivot += reduced[state][other];
        }

        pivot = V.Max(pivot, 1 / Huge);
        Pivots[state] = pivot;
        foreach (int other in remaining)
        {
            visits[other] += visits[state] * reduced[state][other] / pivot;
            V factor = reduced[other][state] / pivot;
            if (!V.Any(factor))
            {
                continue;
            }

            escape[other] += factor * escape[state];
            foreach (int to in remaining)
            {
                reduced[other][to] += factor * reduced[state][to];
            }
        }
    }
}
