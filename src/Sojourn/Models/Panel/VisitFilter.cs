using Sojourn.Data;
using Sojourn.Numerics;

namespace Sojourn.Models.Panel;

/// <summary>
/// The forward filter over the state and the start of the present stay, for one subject at a time and a set of coefficients in each
/// lane. It gives the exact likelihood of the visits, and the forecast that was made at each checkpoint.
/// </summary>
/// <remarks>
/// A forecast has one outcome for each state and one more. At a visit, a state's outcome is that the row shows it. Elsewhere only the
/// exactly timed states have one, which is their entry since the last checkpoint, and the last outcome is that none was entered.
/// </remarks>
internal sealed class VisitFilter<V>(PanelTerms terms)
    where V : unmanaged, ILanes<V>
{
    /// <summary>A row that is less likely than this is taken to be impossible.</summary>
    private const double MinProbability = 1e-200;

    private readonly OpenStays<V>[] states = [.. Enumerable.Range(0, terms.StateCount).Select(state => new OpenStays<V>(terms, state))];
    private readonly V[] arriving = new V[terms.StateCount];

    /// <summary>By exactly timed state, the probability of an entry since the last checkpoint that no row shows.</summary>
    private readonly V[] unrecorded = new V[terms.StateCount];

    // By step and state.
    private V[] entering = [];
    private V[] factors = [];

    private readonly List<Position> positions = [];
    private V[] forecasts = [];
    private int lastStep;

    public int OutcomeCount => states.Length + 1;

    /// <summary>Whether the last subject's rows were impossible in some lane.</summary>
    public bool WasImpossible { get; private set; }

    /// <summary>By checkpoint and outcome, the probabilities given the rows before it.</summary>
    public ReadOnlySpan<V> Forecasts => forecasts;

    /// <summary>The probability that a stay in a state begins at a step, given the rows up to the checkpoint before it.</summary>
    public V Entering(int step, int state) => entering[(step * states.Length) + state];

    /// <summary>The factor by which what was seen at a step multiplied a state's probability.</summary>
    public V Factor(int step, int state) => factors[(step * states.Length) + state];

    /// <returns>The log likelihood. Unless states may be misread, it is given the first.</returns>
    public V Run(PanelSubject subject, PointLanes<V> points)
    {
        Begin(subject, points);
        V logLikelihood = Observe(subject, 0, points);
        int period = 0;
        int checkpoint = 1;
        for (int step = 1; step <= lastStep; step++)
        {
            if (period < subject.Periods.Length && subject.Periods[period].FirstStep == step)
            {
                foreach (OpenStays<V> stays in states)
                {
                    stays.Table.Use(points, subject.Periods[period].Row);
                }

                period++;
            }

            Checkpoint next = subject.Checkpoints[checkpoint];
            Advance(step, hasRow: next.Step == step && next.Name is not null);
            if (next.Step == step)
            {
                logLikelihood += Observe(subject, checkpoint, points);
                checkpoint++;
            }
        }

        return logLikelihood;
    }

    /// <summary>As <see cref="Run"/>, but refuses rows that no path can give.</summary>
    public V RunOrRefuse(PanelSubject subject, PointLanes<V> points)
    {
        V logLikelihood = Run(subject, points);
        if (WasImpossible)
        {
            throw Visits.NoPathFor(subject.Rows);
        }

        return logLikelihood;
    }

    /// <summary>Where the last subject may stand at its last row, in one lane. Valid until the next call.</summary>
    public List<Position> LastPositions(int lane)
    {
        positions.Clear();
        foreach (OpenStays<V> stays in states)
        {
            stays.AddPositions(lastStep, lane, positions);
        }

        return positions;
    }

    private void Begin(PanelSubject subject, PointLanes<V> points)
    {
        lastStep = subject.LastStep;
        WasImpossible = false;
        int cells = (lastStep + 1) * states.Length;
        if (entering.Length < cells)
        {
            entering = new V[2 * cells];
            factors = new V[2 * cells];
            forecasts = new V[2 * (lastStep + 1) * OutcomeCount];
        }

        factors.AsSpan(0, cells).Fill(1.0);
        Array.Clear(unrecorded);
        for (int state = 0; state < states.Length; state++)
        {
            entering[state] = points.FirstStates?[state] ?? (state == subject.Checkpoints[0].Name ? 1.0 : 0.0);
            states[state].Begin(lastStep + 1);
            states[state].Enter(0, entering[state]);
        }
    }

    private void Advance(int step, bool hasRow)
    {
        Array.Clear(arriving);
        foreach (OpenStays<V> stays in states)
        {
            stays.Advance(step, arriving);
        }

        for (int state = 0; state < states.Length; state++)
        {
            if (terms.IsExact[state] && !hasRow)
            {
                unrecorded[state] += arriving[state];
                arriving[state] = default;
            }

            entering[(step * states.Length) + state] = arriving[state];
            states[state].Enter(step, arriving[state]);
        }
    }

    /// <summary>Records the forecast at a checkpoint, and conditions on what happened.</summary>
    /// <returns>The log probability of that.</returns>
    private V Observe(PanelSubject subject, int number, PointLanes<V> points)
    {
        Checkpoint checkpoint = subject.Checkpoints[number];
        RecordForecast(checkpoint, points, forecasts.AsSpan(number * OutcomeCount, OutcomeCount));
        Array.Clear(unrecorded);

        Span<V> likelihoods = factors.AsSpan(checkpoint.Step * states.Length, states.Length);
        V probability = default;
        for (int state = 0; state < states.Length; state++)
        {
            likelihoods[state] = checkpoint.Name is int name ? points.Readings[state][name] : 1.0;
            probability += likelihoods[state] * states[state].Total;
        }

        WasImpossible |= V.Any(V.Less(probability, MinProbability));
        probability = V.Max(probability, MinProbability);
        for (int state = 0; state < states.Length; state++)
        {
            likelihoods[state] /= probability;
            if (V.Any(likelihoods[state]))
            {
                states[state].Scale(likelihoods[state]);
            }
            else
            {
                states[state].Clear();
            }
        }

        return V.Log(probability);
    }

    private void RecordForecast(Checkpoint checkpoint, PointLanes<V> points, Span<V> forecast)
    {
        unrecorded.CopyTo(forecast);
        forecast[^1] = default;
        for (int state = 0; state < states.Length; state++)
        {
            if (checkpoint.IsVisit)
            {
                for (int name = 0; name < states.Length; name++)
                {
                    forecast[name] += states[state].Total * points.Readings[state][name];
                }

                continue;
            }

            V timedEntry = terms.IsExact[state] ? arriving[state] : default;
            forecast[state] += timedEntry;
            forecast[^1] += states[state].Total - timedEntry;
        }
    }
}
