using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>Turns simulated subjects' transitions into each state's figure at each time, with one draw in each lane.</summary>
internal sealed class CensusLedger<V>(int states, CensusPlan plan)
    where V : unmanaged, ILanes<V>
{
    private readonly int times = plan.Times;
    private readonly bool countsEntries = plan.CountsEntries;

    /// <summary>The changes in the figures, by state and time. What happens before time 0 counts at time 0.</summary>
    private readonly V[] changes = new V[states * plan.Times];

    /// <summary>Records subjects that are in a state at the start.</summary>
    public void Begin(int state, in V amounts)
    {
        if (!countsEntries)
        {
            changes[state * times] += amounts;
        }
    }

    public void Arrive(int state, int time, in V amounts) => changes[(state * times) + time] += amounts;

    public void Arrive(int lane, int state, int time, double amount) => Add(lane, state, time, amount);

    public void Move(int lane, int time, int from, int to, double amount)
    {
        if (!countsEntries)
        {
            Add(lane, from, Math.Max(0, time), -amount);
            Add(lane, to, Math.Max(0, time), amount);
        }
        else if (time > 0)
        {
            Add(lane, to, time, amount);
        }
    }

    /// <summary>Adds the figures to cells by state and time, and empties the ledger.</summary>
    public void Close(Span<V> cells)
    {
        V figure = default;
        for (int cell = 0; cell < changes.Length; cell++)
        {
            figure = cell % times == 0 ? changes[cell] : figure + changes[cell];
            cells[cell] += figure;
        }

        Array.Clear(changes);
    }

    private void Add(int lane, int state, int time, double amount) => LaneMath.Lanes(ref changes[(state * times) + time])[lane] += amount;
}
