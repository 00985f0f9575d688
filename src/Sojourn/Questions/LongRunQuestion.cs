using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>
/// By state: its share, its mean stay, that stay's part beyond the data, its recurrence time, and the chance of ending in its
/// class. Then the time to the end, and its part beyond the data.
/// </summary>
internal sealed class LongRunQuestion : SummedEstimand
{
    private const int Share = 0,
        MeanStay = 1,
        Beyond = 2,
        Recurrence = 3,
        EndsIn = 4;

    private readonly int states;
    private readonly double step;
    private readonly Origin whole;
    private readonly int[][] classes;
    private readonly bool[] transient;

    private LongRunQuestion(Origin[] parts, double step)
        : base(parts)
    {
        whole = new Origin(parts[0].Kernel, [.. parts.SelectMany(part => part.Positions)]);
        (states, this.step, classes, transient) = (whole.Kernel.Length, step, TransitionGraph.ClosedClasses(whole), TransitionGraph.Transient(whole));
    }

    public override int Cells => (5 * states) + 2;

    public override double Workspace => Parts.Length * 2.0 * states * (states + 4096);

    public override bool WantsMedian => true;

    public static Answer<QuantityRow> Answer(Query asking)
    {
        if (asking.Model.Hidden is { Regimes: true })
        {
            throw new SojournException(
                "A long run needs states that return or end, and regimes do neither. For states that return, fit with --hidden K."
            );
        }

        var question = new LongRunQuestion(asking.Parts, asking.Grid.Step.Value);
        Estimate[] estimates = asking.Draw(question);
        (StateHazards[] kernel, int[] reachable) = (question.whole.Kernel, [.. question.whole.Reachable]);
        var rows = new AnswerBuilder<QuantityRow>();
        Estimate At(int kind, int state) => estimates[(kind * question.states) + state];
        void Add(string quantity, int[] named, Estimate estimate, Estimate? beyond = null) =>
            rows.Add(estimate, e =>
                QuantityRow.Of(
                    quantity,
                    named.Length == 0 ? null : string.Join(" + ", named.Select(state => asking.Model.States[state])),
                    null,
                    e
                ) with
                {
                    BeyondData = asking.Model.Data is null || e == default ? null : Estimate.OrNull(beyond?.Median ?? double.NaN),
                }
            );

        // Where every urn is used at most once, the answer at the urns' means is the exact mean.
        double[]? atMeans =
            question.IsUncertain && question.whole.Uncertainty == Uncertainty.Conjugate ? DrawEngine.AtMeans(question) : null;
        bool noReturns = TransitionGraph.ExactUntil(asking.Parts).All(until => until == int.MaxValue);
        Estimate Exact(int cell, bool isExact) =>
            atMeans is not null && isExact ? estimates[cell].WithExactMean(atMeans[cell]) : estimates[cell];

        Array.ForEach(reachable, state => Add("share", [state], Exact(state, noReturns)));
        foreach (int state in reachable)
        {
            Add(
                "mean_stay",
                [state],
                Exact((MeanStay * question.states) + state, true).Keep(kernel[state].HasMeanStay ? 2 : 0),
                At(Beyond, state)
            );
        }

        foreach (int[] members in question.classes.Where(members => members.Length > 1))
        {
            Array.ForEach(members, state =>
                Add(
                    "recurrence",
                    [state],
                    At(Recurrence, state).Keep(kernel[state].HasMeanStay ? Moments.OfPassage(kernel, [.. members.Except([state])]) : 0)
                )
            );
        }

        if (question.classes is not [{ Length: > 1 }])
        {
            Array.ForEach(question.classes, members => Add("ends_in", members, Exact((EndsIn * question.states) + members[0], noReturns)));
            Add(
                "time_to_end",
                [],
                Exact(estimates.Length - 2, noReturns)
                    .Keep(Moments.OfPassage(kernel, Array.FindAll(reachable, state => question.transient[state]))),
                estimates[^1]
            );
        }

        asking.Notes.AddRange(asking.Fleet is null ? Moments.Notes(rows.Build([])) : []);
        return rows.Build(asking.Notes);
    }

    /// <summary>The start; without subjects none is needed where every state leads to the same closed class.</summary>
    public static Start? StartOf(SemiMarkovModel model, Start? start) =>
        start is null
        && model.Data is not { FirstStays.Length: > 0 }
        && TransitionGraph.ClosedClasses(new Origin(model.Kernel, [.. model.States.Select((_, state) => new Position(state, 0, false))]))
            is [[int member, _, ..]]
            ? Start.From(model.States[member])
            : start;

    // Every part is given every state that any can reach, for mean stays and recurrence times do not depend on the start.
    protected override Evaluator<V> PreparePart<V>(Origin part, DrawScope context) =>
        new Limits<V>(
            this,
            new JumpChain<V>(
                new Origin(
                    part.Kernel,
                    [
                        .. part.Positions,
                        .. whole.Positions.DistinctBy(cell => cell.State).Select(cell => new Position(cell.State, 0, false, Weight: 0)),
                    ]
                ),
                context
            ),
            part.Positions.Sum(cell => cell.Weight)
        );

    protected override void Finish<V>(Span<V> cells)
    {
        for (int state = 0; state < states; state++)
        {
            cells[(Beyond * states) + state] /= whole.Kernel[state].IsAbsorbing ? double.NaN : cells[(MeanStay * states) + state];
            cells[(MeanStay * states) + state] = whole.Kernel[state].IsAbsorbing
                ? double.PositiveInfinity
                : cells[(MeanStay * states) + state] * step;
        }

        (cells[^2], cells[^1]) = (cells[^2] * step, cells[^1] / cells[^2]);
    }

    private sealed class Limits<V>(LongRunQuestion question, JumpChain<V> chain, double weight) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        private readonly V[] endsIn = new V[question.classes.Length];
        private readonly bool[][] restOfClass =
        [
            .. question.classes.Select(members =>
                Enumerable.Range(0, question.states).Select(state => state != members[0] && members.Contains(state)).ToArray()
            ),
        ];

        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            int states = question.states;
            chain.Draw(batch);
            for (int state = 0; state < states; state++)
            {
                cells[(MeanStay * states) + state] += chain.MeanStays[state] * weight;
                cells[(Beyond * states) + state] += chain.BeyondData[state] * weight;
            }

            cells[^2] += chain.Passage(question.transient, out V beyond);
            cells[^1] += beyond;
            V total = default;
            for (int c = 0; c < endsIn.Length; c++)
            {
                endsIn[c] = default;
                foreach (int member in question.classes[c])
                {
                    endsIn[c] += chain.Visits[member];
                }

                total += endsIn[c];
            }

            for (int c = 0; c < endsIn.Length; c++)
            {
                int[] members = question.classes[c];
                V chance = endsIn[c] / total * weight,
                    cycle = members.Length > 1 ? chain.Cycle(members[0], restOfClass[c]) : default;
                cells[(EndsIn * states) + members[0]] += chance;
                foreach (int state in members)
                {
                    cells[(Share * states) + state] +=
                        members.Length > 1 ? chance * chain.Visits[state] * chain.MeanStays[state] / cycle : chance;
                    cells[(Recurrence * states) + state] +=
                        members.Length > 1 ? cycle / chain.Visits[state] * (weight * question.step) : default;
                }
            }
        }
    }
}
