using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>One thread's means of working out how long a <see cref="Spell"/> lasts.</summary>
internal abstract class SpellSolver<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Adds this origin's part to the sums over all origins.</summary>
    /// <param name="batch">The draws.</param>
    /// <param name="survival">By time, the weight of the subjects whose spell goes on.</param>
    /// <param name="steps">Its expected steps.</param>
    /// <param name="beyondData">Those of them that lie beyond the longest stays seen.</param>
    /// <param name="weight">The weight of the subjects that have such a spell.</param>
    public abstract void Add(DrawBatch batch, Span<V> survival, ref V steps, ref V beyondData, ref V weight);
}

/// <summary>Under stationary hazards, the jump chain gives the sums over all time.</summary>
internal sealed class StationarySpellSolver<V>(Spell spell, int horizon, DrawScope scope) : SpellSolver<V>
    where V : unmanaged, ILanes<V>
{
    private readonly Solver<V> solver = Solver.Create<V>(spell.Origin, horizon, scope);
    private readonly JumpChain<V> chain = new(spell.Origin, scope);
    private readonly JumpChain<V>? chainBefore = spell.Before is null ? null : new(spell.Before, scope);
    private readonly bool[] isTransient = TransitionGraph.Transient(spell.Origin);
    private readonly bool[] isTransientBefore = spell.Before is null ? [] : TransitionGraph.Transient(spell.Before);
    private readonly V[] weights = new V[spell.Origin.Positions.Length];

    public override void Add(DrawBatch batch, Span<V> survival, ref V steps, ref V beyondData, ref V weight)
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

/// <summary>
/// Under hazards that change with time, only the horizon is at hand. A spell yet to come has no one start, and so no figures; a mean
/// length has none unless nearly all spells end by the horizon.
/// </summary>
internal sealed class HorizonSpellSolver<V>(Spell spell, int horizon, DrawScope scope) : SpellSolver<V>
    where V : unmanaged, ILanes<V>
{
    private const double MaxShareUnended = 0.005;

    private readonly Solver<V>? solver = spell.Before is null ? Solver.Create<V>(spell.Origin, horizon, scope) : null;
    private readonly V[] own = new V[horizon + 1];
    private readonly double totalWeight = spell.Origin.TotalWeight;

    public override void Add(DrawBatch batch, Span<V> survival, ref V steps, ref V beyondData, ref V weight)
    {
        beyondData = double.NaN;
        if (solver is null)
        {
            weight = double.NaN;
            return;
        }

        Array.Clear(own);
        solver.Solve(batch);
        solver.AddOccupancy(spell.Within, own);
        V sum = default;
        for (int time = 0; time < own.Length; time++)
        {
            survival[time] += own[time];
            sum += own[time];
        }

        weight += totalWeight;
        steps += V.Select(V.Less(MaxShareUnended * totalWeight, own[^1]), double.NaN, sum);
    }
}
