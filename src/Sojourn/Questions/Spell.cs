using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>An unbroken time in a set of states, such as the time up until the next failure.</summary>
/// <param name="Origin">Its start, in the process that halts when it ends.</param>
/// <param name="Within">The states that it can visit.</param>
/// <param name="Before">For a spell yet to come, the present start in the process that halts when the spell begins.</param>
internal sealed record Spell(Origin Origin, int[] Within, Origin? Before)
{
    /// <summary>The spell of those subjects of a start that are in the states.</summary>
    public static Spell Present(Origin start, int[] states, int[] others)
    {
        Position[] positions = Array.FindAll(start.Positions, position => states.Contains(position.State));
        return From(new Origin(start.Kernel, positions).StoppedAt(others), states, before: null);
    }

    /// <summary>The first spell of subjects that are not yet in the states. Each draw weights its entries anew.</summary>
    public static Spell Next(Origin start, int[] states, int[] others)
    {
        Origin before = start.StoppedAt(states);
        Position[] entries = [.. states.Where(before.CanReach).Select(state => new Position(state, 0, UnknownStart: false))];
        return From(new Origin(start.Kernel, entries).StoppedAt(others), states, before);
    }

    private static Spell From(Origin origin, int[] states, Origin? before) => new(origin, Array.FindAll(states, origin.CanReach), before);
}

/// <summary>One thread's means of working out how long a <see cref="Spell"/> lasts.</summary>
internal sealed class SpellSolver<V>(Spell spell, int horizon, DrawScope scope)
    where V : unmanaged, ILanes<V>
{
    private readonly Solver<V> solver = Solver.Create<V>(spell.Origin, horizon, scope);
    private readonly JumpChain<V> chain = new(spell.Origin, scope);
    private readonly JumpChain<V>? chainBefore = spell.Before is null ? null : new(spell.Before, scope);
    private readonly bool[] isTransient = TransitionGraph.Transient(spell.Origin);
    private readonly bool[] isTransientBefore = spell.Before is null ? [] : TransitionGraph.Transient(spell.Before);
    private readonly V[] weights = new V[spell.Origin.Positions.Length];

    /// <summary>Adds this origin's part to the sums over all origins.</summary>
    /// <param name="batch">The draws.</param>
    /// <param name="survival">By time, the weight of the subjects whose spell goes on.</param>
    /// <param name="steps">Its expected steps.</param>
    /// <param name="beyondData">Those of them that lie beyond the longest stays seen.</param>
    /// <param name="weight">The weight of the subjects that have such a spell.</param>
    public void Add(DrawBatch batch, Span<V> survival, ref V steps, ref V beyondData, ref V weight)
    {
        chainBefore?.Draw(batch);
        chainBefore?.Passage(isTransientBefore, out _);
        chain.Draw(batch);
        chain.Visits.Clear();
        for (int i = 0; i < weights.Length; i++)
        {
            Position position = spell.Origin.Positions[i];
            weights[i] = chainBefore is null ? position.WeightIn<V>(batch) : chainBefore.Visits[position.State];
            chain.Visits[position.State] = weights[i];
            weight += weights[i];
        }

        solver.Solve(batch, weights);
        solver.AddOccupancy(spell.Within, survival);

        V passage = chainBefore is null ? chain.Passage(isTransient, out V beyond) : chain.PassageFromEntries(isTransient, out beyond);
        bool surelyEnds = Array.TrueForAll(spell.Within, state => isTransient[state]);
        steps += surelyEnds ? passage : double.PositiveInfinity;
        beyondData += beyond;
    }
}
