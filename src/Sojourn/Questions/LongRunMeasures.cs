using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>The long-run quantities of each state, one kind after another, and then the time until the process has ended.</summary>
internal sealed class LongRunMeasures : SummedEstimand
{
    /// <summary>The share, the mean stay, its part beyond the data, the recurrence time, and the probability of ending there.</summary>
    private const int KindsPerState = 5;

    private readonly int states;
    private readonly double step;

    public LongRunMeasures(Origin[] origins, double step)
        : base(origins)
    {
        this.step = step;
        Whole = new Origin(origins[0].Kernel, [.. origins.SelectMany(origin => origin.Positions)]);
        states = Whole.Kernel.Length;
        Classes = TransitionGraph.ClosedClasses(Whole);
        IsTransient = TransitionGraph.Transient(Whole);
    }

    /// <summary>All the origins as one. Their kernels differ, but allow the same transitions.</summary>
    public Origin Whole { get; }

    /// <summary>The states of each closed class.</summary>
    public int[][] Classes { get; }

    public bool[] IsTransient { get; }

    public override int CellCount => TimeToEndBeyondData + 1;

    public override double ScratchDoubles => Origins.Length * 2.0 * states * (states + JumpChain<Scalar>.CachedSteps);

    public override bool WantsMedian => true;

    /// <summary>The cell of the expected time until a closed class is entered.</summary>
    public int TimeToEnd => KindsPerState * states;

    /// <summary>The cell of the share of that time that lies beyond the longest stays seen.</summary>
    public int TimeToEndBeyondData => TimeToEnd + 1;

    /// <summary>The cell of the long-run share of time in a state.</summary>
    public static int Share(int state) => state;

    /// <summary>The cell of the mean length of a new stay in a state.</summary>
    public int MeanStay(int state) => states + state;

    /// <summary>The cell of the share of a mean stay that lies beyond the longest stay seen.</summary>
    public int MeanStayBeyondData(int state) => (2 * states) + state;

    /// <summary>The cell of the mean time from one entry to a state to the next.</summary>
    public int Recurrence(int state) => (3 * states) + state;

    /// <summary>The cell of the probability of ending in a closed class.</summary>
    public int EndsIn(int[] members) => (4 * states) + members[0];

    protected override Evaluator<V> CreateTerm<V>(Origin origin, DrawScope scope)
    {
        // Mean stays and recurrence times do not depend on the start, so every origin is given every state that any can reach.
        IEnumerable<Position> weightless = Whole
            .Positions.DistinctBy(position => position.State)
            .Select(position => new Position(position.State, 0, UnknownStart: false, Weight: 0));
        var chain = new JumpChain<V>(new Origin(origin.Kernel, [.. origin.Positions, .. weightless]), scope);
        return new Term<V>(this, chain, origin.TotalWeight);
    }

    /// <summary>Turns steps into the data's unit, and steps beyond the data into shares.</summary>
    protected override void Finish<V>(Span<V> cells)
    {
        for (int state = 0; state < states; state++)
        {
            if (Whole.Kernel[state].IsAbsorbing)
            {
                cells[MeanStayBeyondData(state)] = double.NaN;
                cells[MeanStay(state)] = double.PositiveInfinity;
            }
            else
            {
                cells[MeanStayBeyondData(state)] /= cells[MeanStay(state)];
                cells[MeanStay(state)] *= step;
            }
        }

        cells[TimeToEndBeyondData] /= cells[TimeToEnd];
        cells[TimeToEnd] *= step;
    }

    /// <summary>For each state, whether it is in a class and is not the first member, at which that class's cycles begin.</summary>
    private bool[] RestOfClass(int[] members) => [.. Enumerable.Range(0, states).Select(state => members.AsSpan(1).Contains(state))];

    private sealed class Term<V>(LongRunMeasures measures, JumpChain<V> chain, double weight) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        private readonly V[] absorbed = new V[measures.Classes.Length];
        private readonly bool[][] restOfClass = Array.ConvertAll(measures.Classes, measures.RestOfClass);

        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            chain.Draw(batch);
            for (int state = 0; state < measures.states; state++)
            {
                cells[measures.MeanStay(state)] += chain.MeanStays[state] * weight;
                cells[measures.MeanStayBeyondData(state)] += chain.BeyondData[state] * weight;
            }

            cells[measures.TimeToEnd] += chain.Passage(measures.IsTransient, out V beyondData);
            cells[measures.TimeToEndBeyondData] += beyondData;

            // The passage's visits are read first, for each class's cycle overwrites them.
            V total = default;
            for (int i = 0; i < absorbed.Length; i++)
            {
                absorbed[i] = default;
                foreach (int member in measures.Classes[i])
                {
                    absorbed[i] += chain.Visits[member];
                }

                total += absorbed[i];
            }

            for (int i = 0; i < absorbed.Length; i++)
            {
                AddClass(measures.Classes[i], restOfClass[i], absorbed[i] / total * weight, cells);
            }
        }

        /// <summary>Within a class, a state's share is its expected time in one cycle over the cycle's length.</summary>
        private void AddClass(int[] members, bool[] rest, V probability, Span<V> cells)
        {
            cells[measures.EndsIn(members)] += probability;
            if (members.Length == 1)
            {
                cells[Share(members[0])] += probability;
                return;
            }

            V cycle = chain.Cycle(members[0], rest);
            foreach (int state in members)
            {
                cells[Share(state)] += probability * chain.Visits[state] * chain.MeanStays[state] / cycle;
                cells[measures.Recurrence(state)] += cycle / chain.Visits[state] * (weight * measures.step);
            }
        }
    }
}
