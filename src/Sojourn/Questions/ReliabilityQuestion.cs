using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>
/// Reliability, availability, maintainability and both failure rates by time, and then for failure and for repair: the mean
/// time, its part beyond the data, and the weight of the subjects that it is about.
/// </summary>
internal sealed class ReliabilityQuestion : SummedEstimand
{
    /// <summary>Below this reliability, the solver's absolute error would show in a failure rate.</summary>
    private const double MinReliability = 1e-9;
    private const int Reliability = 0,
        Availability = 1,
        Maintainability = 2,
        FailureRate = 3,
        FailureRateLog = 4;

    private static readonly string[] Curves = ["reliability", "availability", "maintainability", "failure_rate", "failure_rate_log"];

    private readonly int[] up,
        down;
    private readonly int times;
    private readonly double step;

    private ReliabilityQuestion(Origin[] parts, int[] up, int[] down, int horizon, double step)
        : base(parts) => (this.up, this.down, times, this.step) = (up, down, horizon + 1, step);

    public override int Cells => (Curves.Length * times) + 6;

    public override double Workspace =>
        Parts.Sum(part => (3 * ConvolutionSolver<Scalar>.Workspace(part, times)) + (8.0 * part.Kernel.Length * part.Kernel.Length));

    public override bool WantsMedian => true;

    public static Answer<QuantityRow> Answer(Query asking, IEnumerable<string> upStates, Duration? given)
    {
        int[] up = asking.States(upStates, Option.Up),
            down = [.. Enumerable.Range(0, asking.Model.States.Count).Except(up)];
        if (down.Length == 0)
        {
            throw new SojournException("--up names every state, so nothing can fail. Leave out the states that count as down.");
        }

        int horizon = asking.Horizon(given, (parts, usual) => ReachQuestion.Lengthen(asking, parts, down, usual, 0.8));
        var question = new ReliabilityQuestion(asking.Parts, up, down, horizon, asking.Grid.Step.Value);
        Estimate[] estimates = asking.Draw(question);
        question.UseExactMeans(estimates);
        var rows = new AnswerBuilder<QuantityRow>();
        for (int cell = 0; cell < Curves.Length * question.times; cell++)
        {
            (int curve, int time) = Math.DivRem(cell, question.times);
            if (time > 0 || curve < FailureRate)
            {
                // A hazard of nearly 1 has a huge logarithm, and one of exactly 1 an infinite one.
                rows.Add(estimates[cell].Keep(curve == FailureRateLog && double.IsInfinity(estimates[cell].Mean) ? 0 : 2), e =>
                    QuantityRow.Of(Curves[curve], null, asking.Grid.Time(time), e)
                );
            }
        }

        foreach (
            (string name, int[] from, int[] to, int cell) in new[]
            {
                ("mttf", up, down, estimates.Length - 6),
                ("mttr", down, up, estimates.Length - 3),
            }
        )
        {
            Spell[] spells = [.. asking.Parts.Select(part => question.SpellOf(part, from, to))];
            int moments = spells.Min(spell => Moments.OfPassage(spell.Origin.Kernel, spell.Within));
            double? beyond =
                asking.Model.Data is null || double.IsInfinity(estimates[cell].Median) ? null : Estimate.OrNull(estimates[cell + 1].Median);
            rows.Add(estimates[cell].Keep(moments), e =>
                QuantityRow.Of(name, null, null, e) with
                {
                    BeyondData = e == default ? null : beyond,
                }
            );
        }

        asking.Notes.AddRange(asking.Fleet is null ? [question.Meaning(), .. Moments.Notes(rows.Build([]).TakeLast(2))] : []);
        return rows.Build(asking.Notes);
    }

    protected override Evaluator<V> PreparePart<V>(Origin part, DrawScope context) => new Measures<V>(this, part, context);

    protected override void Finish<V>(Span<V> cells)
    {
        for (int side = 0; side < 2; side++)
        {
            Span<V> mean = cells[^(6 - (3 * side))..],
                curve = cells.Slice((side == 0 ? Reliability : Maintainability) * times, times);
            (mean[0], mean[1]) = (mean[0] * step / mean[2], mean[1] / mean[0]);
            foreach (ref V staying in curve)
            {
                staying =
                    side == 0
                        ? staying / mean[2]
                        : V.Select(V.Less(staying / mean[2], 1 - 1e-14), 1.0 - (staying / mean[2]), staying / mean[2] * 0.0);
            }
        }

        for (int time = 1; time < times; time++)
        {
            V before = cells[time - 1],
                goOn = V.Min(cells[time] / V.Max(before, MinReliability), 1.0),
                defined = V.Less(MinReliability, before);
            cells[(FailureRate * times) + time] = V.Select(defined, (1.0 - goOn) / step, double.NaN);
            cells[(FailureRateLog * times) + time] = V.Select(
                defined,
                V.Select(V.Less(1e-15, cells[time]), (0.0 - V.Log(goOn)) / step, double.PositiveInfinity),
                double.NaN
            );
        }
    }

    private bool StartsIn(int[] states) => Parts.Any(part => part.Positions.Any(cell => states.Contains(cell.State)));

    private Note Meaning() =>
        new(
            !StartsIn(down) ? "The start is up, so maintainability and mttr are about the first failure, counted from when it happens."
            : !StartsIn(up)
                ? "The start is down, so reliability, the failure rates and mttf are about the first return to an up state, counted from when it happens."
            : "Reliability, the failure rates and mttf are about the subjects that start up; maintainability and mttr about those that start down."
        );

    /// <summary>The spell in some states that the start is in or, if nobody is, the next one.</summary>
    private Spell SpellOf(Origin part, int[] states, int[] others)
    {
        bool isNext = !StartsIn(states);
        Origin halted = part.StoppedAt(states);
        Position[] cells = isNext
            ? [.. states.Where(state => halted.Distances[state] >= 0).Select(state => new Position(state, 0, UnknownStart: false))]
            : Array.FindAll(part.Positions, cell => states.Contains(cell.State));
        Origin origin = new Origin(part.Kernel, cells).StoppedAt(others);
        return new Spell(origin, [.. states.Where(state => origin.Distances[state] >= 0)], isNext ? halted : null);
    }

    private void UseExactMeans(Estimate[] estimates)
    {
        (int Curve, int[] Set, Origin[] Parts)[] curves =
        [
            (Availability, up, Parts),
            (Reliability, up, StartsIn(up) ? [.. Parts.Select(part => SpellOf(part, up, down).Origin)] : []),
            (Maintainability, down, StartsIn(down) ? [.. Parts.Select(part => SpellOf(part, down, up).Origin)] : []),
        ];
        double[]? atMeans = null;
        foreach ((int curve, int[] set, Origin[] parts) in curves.Where(curve => IsUncertain && curve.Parts.Length > 0))
        {
            int[] until = TransitionGraph.ExactUntil(parts);
            for (int cell = curve * times, end = cell + Math.Min(times - 1, set.Min(state => until[state])); cell <= end; cell++)
            {
                estimates[cell] = estimates[cell].WithExactMean((atMeans ??= DrawEngine.AtMeans(this))[cell]);
            }
        }
    }

    /// <param name="Origin">Its start, in the process that halts when it ends.</param>
    /// <param name="Within">The states that it can visit.</param>
    /// <param name="Before">For a spell yet to come, the start in the process that halts when it begins.</param>
    private sealed record Spell(Origin Origin, int[] Within, Origin? Before);

    private sealed class Measures<V>(ReliabilityQuestion question, Origin part, DrawScope context) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        private readonly ConvolutionSolver<V> free = new(part, question.times - 1, context);
        private readonly SpellMeasures<V> failure = new(question.SpellOf(part, question.up, question.down), question.times - 1, context);
        private readonly SpellMeasures<V> repair = new(question.SpellOf(part, question.down, question.up), question.times - 1, context);

        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            int times = question.times;
            free.Solve(batch);
            free.AddOccupancy(question.up, cells.Slice(Availability * times, times));
            failure.Add(batch, cells.Slice(Reliability * times, times), cells[^6..]);
            repair.Add(batch, cells.Slice(Maintainability * times, times), cells[^3..]);
        }
    }

    private sealed class SpellMeasures<V>(Spell spell, int horizon, DrawScope context)
        where V : unmanaged, ILanes<V>
    {
        private readonly ConvolutionSolver<V> solver = new(spell.Origin, horizon, context);
        private readonly JumpChain<V> chain = new(spell.Origin, context);
        private readonly JumpChain<V>? before = spell.Before is null ? null : new(spell.Before, context);
        private readonly bool[] transient = TransitionGraph.Transient(spell.Origin),
            transientBefore = spell.Before is null ? [] : TransitionGraph.Transient(spell.Before);
        private readonly V[] weights = new V[spell.Origin.Positions.Length];

        /// <summary>Adds the chance that the spell goes on at each time; and its expected steps, those beyond the data, and its weight.</summary>
        public void Add(DrawBatch batch, Span<V> goingOn, Span<V> sums)
        {
            before?.Draw(batch);
            before?.Passage(transientBefore, out _);
            chain.Draw(batch);
            chain.Visits.Clear();
            for (int cell = 0; cell < weights.Length; cell++)
            {
                int state = spell.Origin.Positions[cell].State;
                sums[2] += weights[cell] = chain.Visits[state] = before is null ? spell.Origin.Positions[cell].Weight : before.Visits[state];
            }

            solver.Solve(batch, weights);
            solver.AddOccupancy(spell.Within, goingOn);
            V steps = before is null ? chain.Passage(transient, out V beyond) : chain.Onward(transient, out beyond);
            sums[0] += Array.TrueForAll(spell.Within, state => transient[state]) ? steps : double.PositiveInfinity;
            sums[1] += beyond;
        }
    }
}
