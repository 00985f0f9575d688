using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>The curves of reliability theory, in the order of their cells and rows.</summary>
internal enum ReliabilityCurve
{
    Reliability,
    Availability,
    Maintainability,

    /// <summary>1 − R(t)/R(t − 1), per unit of time.</summary>
    FailureRate,

    /// <summary>−log(R(t)/R(t − 1)), per unit of time.</summary>
    FailureRateLog,
}

/// <summary>The cells of the mean length of a spell.</summary>
/// <param name="Mean">The mean time.</param>
internal readonly record struct SpellCells(int Mean)
{
    /// <summary>The share of it that lies beyond the longest stays seen.</summary>
    public int BeyondData => Mean + 1;

    /// <summary>The weight of the subjects that it is about.</summary>
    public int Weight => Mean + 2;
}

/// <summary>Each <see cref="ReliabilityCurve"/> by time, and then the mean times to failure and to repair.</summary>
internal sealed class ReliabilityMeasures(Origin[] origins, int[] up, int[] down, int horizon, double step) : SummedEstimand(origins)
{
    /// <summary>Below this reliability, the solver's absolute error would show in a failure rate.</summary>
    private const double MinReliability = 1e-9;

    /// <summary>A reliability below this differs from 0 only by rounding.</summary>
    private const double ZeroReliability = 1e-15;

    /// <summary>A probability of still being down that is above this differs from 1 only by rounding.</summary>
    private const double NearlyOne = 1 - 1e-14;

    private readonly int times = horizon + 1;

    public SpellCells Failure => new(Cell(ReliabilityCurve.FailureRateLog, horizon) + 1);

    public SpellCells Repair => new(Failure.Weight + 1);

    public override int CellCount => Repair.Weight + 1;

    /// <summary>Each origin has three solvers, and up to four jump chains with two square matrices each.</summary>
    public override double ScratchDoubles =>
        Origins.Sum(origin => (3 * Solver.ScratchDoubles(origin, times)) + (8.0 * origin.Kernel.Length * origin.Kernel.Length));

    public override bool WantsMedian => true;

    /// <summary>The up states that are not planned stops.</summary>
    public required int[] Available { get; init; }

    public bool StartsUp { get; } = StartsIn(origins, up);

    public bool StartsDown { get; } = StartsIn(origins, down);

    public int Cell(ReliabilityCurve curve, int time) => ((int)curve * times) + time;

    /// <summary>The time up of the subjects that start up or, if none do, the first time up to come.</summary>
    public Spell TimeUp(Origin origin) => StartsUp ? Spell.Present(origin, up, down) : Spell.Next(origin, up, down);

    /// <summary>The same for the time down.</summary>
    public Spell TimeDown(Origin origin) => StartsDown ? Spell.Present(origin, down, up) : Spell.Next(origin, down, up);

    protected override Evaluator<V> CreateTerm<V>(Origin origin, DrawScope scope) =>
        new Term<V>(
            this,
            Available,
            Solver.Create<V>(origin, horizon, scope),
            SolverOf<V>(TimeUp(origin), scope),
            SolverOf<V>(TimeDown(origin), scope)
        );

    protected override void Finish<V>(Span<V> cells)
    {
        FinishMean(cells, Failure);
        FinishMean(cells, Repair);

        Span<V> reliability = Curve(cells, ReliabilityCurve.Reliability);
        foreach (ref V stillUp in reliability)
        {
            stillUp /= cells[Failure.Weight];
        }

        foreach (ref V cell in Curve(cells, ReliabilityCurve.Maintainability))
        {
            // Multiplying by zero keeps the NaN of a repair that never begins.
            V stillDown = cell / cells[Repair.Weight];
            cell = V.Select(V.Less(stillDown, NearlyOne), 1.0 - stillDown, stillDown * 0.0);
        }

        for (int time = 1; time < times; time++)
        {
            V isDefined = V.Less(MinReliability, reliability[time - 1]);
            V survive = V.Min(reliability[time] / V.Max(reliability[time - 1], MinReliability), 1.0);
            V logRate = V.Select(V.Less(ZeroReliability, reliability[time]), (0.0 - V.Log(survive)) / step, double.PositiveInfinity);
            cells[Cell(ReliabilityCurve.FailureRate, time)] = V.Select(isDefined, (1.0 - survive) / step, double.NaN);
            cells[Cell(ReliabilityCurve.FailureRateLog, time)] = V.Select(isDefined, logRate, double.NaN);
        }
    }

    private static bool StartsIn(Origin[] origins, int[] states) =>
        origins.SelectMany(origin => origin.Positions).Any(position => states.Contains(position.State));

    private SpellSolver<V> SolverOf<V>(Spell spell, DrawScope scope)
        where V : unmanaged, ILanes<V> =>
        Origins[0].IsStationary ? new StationarySpellSolver<V>(spell, horizon, scope) : new HorizonSpellSolver<V>(spell, horizon, scope);

    private Span<V> Curve<V>(Span<V> cells, ReliabilityCurve curve) => cells.Slice(Cell(curve, 0), times);

    private void FinishMean<V>(Span<V> cells, SpellCells spell)
        where V : unmanaged, ILanes<V>
    {
        cells[spell.BeyondData] /= cells[spell.Mean];
        cells[spell.Mean] = cells[spell.Mean] * step / cells[spell.Weight];
    }

    /// <summary>Availability comes from the whole process, and the rest from processes that halt when a spell ends.</summary>
    private sealed class Term<V>(ReliabilityMeasures measures, int[] up, Solver<V> whole, SpellSolver<V> timeUp, SpellSolver<V> timeDown)
        : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            whole.Solve(batch);
            whole.AddOccupancy(up, measures.Curve(cells, ReliabilityCurve.Availability));
            AddSpell(timeUp, batch, ReliabilityCurve.Reliability, measures.Failure, cells);
            AddSpell(timeDown, batch, ReliabilityCurve.Maintainability, measures.Repair, cells);
        }

        private void AddSpell(SpellSolver<V> spell, DrawBatch batch, ReliabilityCurve curve, SpellCells mean, Span<V> cells) =>
            spell.Add(batch, measures.Curve(cells, curve), ref cells[mean.Mean], ref cells[mean.BeyondData], ref cells[mean.Weight]);
    }
}
