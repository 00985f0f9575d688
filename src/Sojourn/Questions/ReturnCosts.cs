using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Questions;

/// <summary>
/// From an entry to each state, the expected cost and steps until a policy's state is entered again. Each solves x = b + P·x over the
/// cycle's other states, with one draw of the jump chain P in each lane.
/// </summary>
internal sealed class ReturnCosts<V>(RenewalCycle cycle, StateHazards[] kernel)
    where V : unmanaged, ILanes<V>
{
    /// <summary>A draw that all but never returns keeps this probability of doing so.</summary>
    private const double MinPivot = 1e-30;

    private readonly int size = cycle.Others.Length;
    private readonly int[] placeOf = [.. kernel.Select((_, state) => Array.IndexOf(cycle.Others, state))];
    private readonly V[] eventual = new V[kernel.Max(hazards => hazards.Channels)];

    /// <summary>Each row holds those of I − P, then the cost, and then the steps.</summary>
    private readonly V[][] rows = Array.ConvertAll(cycle.Others, _ => new V[cycle.Others.Length + 2]);

    public V CostFrom(int state) => state == cycle.State ? default : rows[placeOf[state]][size];

    public V StepsFrom(int state) => state == cycle.State ? default : rows[placeOf[state]][size + 1];

    public void Solve(DrawnKernel<V> drawn)
    {
        for (int place = 0; place < size; place++)
        {
            Array.Clear(rows[place]);
            rows[place][place] = 1.0;
            Fill(rows[place], cycle.Others[place], drawn);
        }

        // Gauss–Jordan elimination. I − P is diagonally dominant, so no rows need be exchanged.
        for (int place = 0; place < size; place++)
        {
            V[] pivotRow = rows[place];
            V pivot = V.Max(pivotRow[place], MinPivot);
            foreach (ref V entry in pivotRow.AsSpan(place))
            {
                entry /= pivot;
            }

            foreach (V[] row in rows.Where(row => row != pivotRow))
            {
                V multiple = row[place];
                for (int column = place; column < row.Length; column++)
                {
                    row[column] -= multiple * pivotRow[column];
                }
            }
        }
    }

    private void Fill(V[] row, int state, DrawnKernel<V> drawn)
    {
        StateHazards hazards = kernel[state];
        if (hazards.IsAbsorbing)
        {
            AddTransition(row, cycle.Restart, 1.0);
            return;
        }

        DrawnStay<V> stay = drawn[state];
        V steps = stay.Residual.Mean(new Position(state, 0, UnknownStart: false), eventual.AsSpan(0, hazards.Channels), out _);
        row[size] = steps * cycle.PerStep[state];
        row[size + 1] = steps;
        foreach ((int exit, int next) in hazards.Exits.Index())
        {
            V probability = eventual[hazards.ChannelOf(exit)] * stay.Shares[exit];
            row[size] += probability * cycle.CostOf(state, next);
            AddTransition(row, next, probability);
        }
    }

    private void AddTransition(V[] row, int next, in V probability)
    {
        if (next != cycle.State)
        {
            row[placeOf[next]] -= probability;
        }
    }
}
