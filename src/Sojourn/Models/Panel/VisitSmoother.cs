using Sojourn.Numerics;

namespace Sojourn.Models.Panel;

/// <summary>A stay that a subject may have had.</summary>
/// <param name="State">Its state.</param>
/// <param name="Start">Its first step.</param>
/// <param name="End">The step after its last.</param>
/// <param name="Next">The state entered at that step, or null for the open stay.</param>
/// <param name="Weight">Its probability, or a factor of that.</param>
internal readonly record struct PossibleStay(int State, int Start, int End, int? Next, double Weight);

/// <summary>The backward pass after <see cref="VisitFilter{V}"/>: the stays behind one subject's visits, given all of them.</summary>
internal sealed class VisitSmoother(PanelTerms terms)
{
    /// <summary>A stay is not followed once the rows so far make it this unlikely.</summary>
    private const double Negligible = 1e-25;

    private readonly VisitFilter<Scalar> filter = new(terms);
    private readonly List<PossibleStay> stays = [];

    /// <summary>By step and state, the hazards of the subject in hand.</summary>
    private ExitTable<Scalar>[][] tables = [];

    /// <summary>Gives every possible stay, with its probability, to a receiver.</summary>
    public void Smooth(PanelSubject subject, PointLanes<Scalar> point, Action<PossibleStay> receive)
    {
        Prepare(subject, point);

        // The scaled probability of the rows from a step on, given that a stay in a state begins there.
        double[,] backward = new double[tables.Length, terms.StateCount];
        for (int start = subject.LastStep; start >= 0; start--)
        {
            for (int state = 0; state < terms.StateCount; state++)
            {
                foreach (PossibleStay stay in StaysFrom(state, start))
                {
                    double onward = stay.Weight * (stay.Next is int next ? backward[stay.End, next] : 1);
                    backward[start, state] += onward;
                    receive(stay with { Weight = filter.Entering(start, state).Value * onward });
                }
            }
        }
    }

    /// <summary>The state at each step of Viterbi's path.</summary>
    public int[] LikeliestPath(PanelSubject subject, PointLanes<Scalar> point)
    {
        Prepare(subject, point);
        var best = new (double LogScore, PossibleStay Stay)?[tables.Length, terms.StateCount];
        double ScoreFrom(int start, int state) => best[start, state]?.LogScore ?? double.NegativeInfinity;
        for (int start = subject.LastStep; start >= 0; start--)
        {
            for (int state = 0; state < terms.StateCount; state++)
            {
                foreach (PossibleStay stay in StaysFrom(state, start))
                {
                    double score = Math.Log(stay.Weight) + (stay.Next is int next ? ScoreFrom(stay.End, next) : 0);
                    if (score > ScoreFrom(start, state))
                    {
                        best[start, state] = (score, stay);
                    }
                }
            }
        }

        int[] path = new int[tables.Length];
        int? present = Enumerable
            .Range(0, terms.StateCount)
            .MaxBy(state => Math.Log(filter.Entering(0, state).Value) + ScoreFrom(0, state));
        int step = 0;
        while (present is int state && best[step, state] is (_, PossibleStay stay))
        {
            path.AsSpan(stay.Start..stay.End).Fill(state);
            step = stay.End;
            present = stay.Next;
        }

        return path;
    }

    private void Prepare(PanelSubject subject, PointLanes<Scalar> point)
    {
        filter.RunOrRefuse(subject, point);
        tables = new ExitTable<Scalar>[subject.LastStep + 1][];
        foreach (Period period in subject.Periods)
        {
            ExitTable<Scalar>[] ofPeriod = [.. Enumerable.Range(0, terms.StateCount).Select(state => new ExitTable<Scalar>(terms, state))];
            foreach (ExitTable<Scalar> table in ofPeriod)
            {
                table.Use(point, period.Row);
            }

            tables.AsSpan(period.FirstStep).Fill(ofPeriod);
        }
    }

    /// <summary>Each way for a stay to go, weighted by its probability and by the rows within it. Valid until the next call.</summary>
    private List<PossibleStay> StaysFrom(int state, int start)
    {
        stays.Clear();
        int[] exits = terms.Exits[state];
        double entering = filter.Entering(start, state).Value;
        double weight = filter.Factor(start, state).Value;
        for (int end = start + 1; entering * weight > Negligible; end++)
        {
            if (end == tables.Length)
            {
                stays.Add(new PossibleStay(state, start, end, Next: null, weight));
                break;
            }

            if (exits.Length > 0)
            {
                ReadOnlySpan<Scalar> row = tables[end][state].Row(end - start, unknownStart: start == 0 && terms.FirstStayUnknown);
                for (int exit = 0; exit < exits.Length; exit++)
                {
                    // A row may rule an entry out, and so may the lack of one.
                    if (filter.Entering(end, exits[exit]).Value * filter.Factor(end, exits[exit]).Value > 0)
                    {
                        stays.Add(new PossibleStay(state, start, end, exits[exit], weight * row[exit].Value));
                    }
                }

                weight *= row[^1].Value;
            }

            weight *= filter.Factor(end, state).Value;
        }

        return stays;
    }
}
