using System.Runtime.CompilerServices;
using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Models.Panel;

/// <summary>The filter's belief about one state: by step, the probability of a stay that began then and still goes on.</summary>
internal sealed class OpenStays<V>(PanelTerms terms, int state)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The oldest stays are dropped once they are this small a share of their state, in every lane.</summary>
    private const double NegligibleShare = 1e-15;

    private readonly int[] exits = terms.Exits[state];

    // Only the starts from the oldest up to, and not with, the end hold anything.
    private LaneBuffer<V> byStart = new(0);
    private int oldest;
    private int end;

    /// <summary>The probability of a first stay whose start is unknown, or null where there is none.</summary>
    private V? unknownStart;

    public ExitTable<V> Table { get; } = new(terms, state);

    /// <summary>The probability of being in the state.</summary>
    public V Total { get; private set; }

    /// <summary>Makes room for a subject with so many steps.</summary>
    public void Begin(int steps)
    {
        if (byStart.Length < steps && exits.Length > 0)
        {
            byStart = new LaneBuffer<V>(2 * steps);
        }

        Clear();
    }

    public void Clear()
    {
        oldest = 0;
        end = 0;
        unknownStart = null;
        Total = default;
    }

    public void Enter(int step, V probability)
    {
        Total += probability;
        if (exits.Length == 0 || !V.Any(probability))
        {
            return;
        }

        if (step == 0 && terms.FirstStayUnknown)
        {
            unknownStart = probability;
            return;
        }

        if (oldest == end)
        {
            oldest = step;
            end = step;
        }

        byStart.Span[end..step].Clear();
        byStart[step] = probability;
        end = step + 1;
    }

    /// <summary>Takes the stays into a step, and adds those that end to the states where they arrive.</summary>
    public void Advance(int step, Span<V> arriving)
    {
        if (exits.Length == 0)
        {
            return;
        }

        Total = oldest < end ? AdvanceKnownStarts(step, arriving) : default;
        if (unknownStart is V probability)
        {
            ReadOnlySpan<V> row = Table.Row(step, unknownStart: true);
            for (int exit = 0; exit < exits.Length; exit++)
            {
                arriving[exits[exit]] += probability * row[exit];
            }

            unknownStart = probability * row[^1];
            Total += unknownStart.Value;
        }
    }

    public void Scale(V factor)
    {
        Total *= factor;
        unknownStart *= factor;
        foreach (ref V probability in byStart.Span[oldest..end])
        {
            probability = (probability * factor).FlushBelow(Underflow.Tiny);
        }

        while (oldest < end && !V.Any(V.Less(Total * NegligibleShare, byStart[oldest])))
        {
            oldest++;
        }
    }

    /// <summary>Adds each age that the stay may have at the last step, with its probability in one lane.</summary>
    public void AddPositions(int lastStep, int lane, List<Position> positions)
    {
        Position At(int start, bool isUnknown, V probability) =>
            new(state, lastStep - start, isUnknown, probability.Lane(lane))
            {
                Past = terms.Scales.HasClock ? new Past(start, null, 0) : default,
            };

        if (exits.Length == 0)
        {
            positions.Add(At(lastStep, isUnknown: false, Total));
        }

        if (unknownStart is V first)
        {
            positions.Add(At(0, isUnknown: true, first));
        }

        for (int start = oldest; start < end; start++)
        {
            positions.Add(At(start, isUnknown: false, byStart[start]));
        }
    }

    /// <summary>The pass that thins the stays also sums what ends through two exits. Any others have passes of their own.</summary>
    private V AdvanceKnownStarts(int step, Span<V> arriving)
    {
        // The table rises with the age, and the stays with their start, so it is read backward from the oldest stay's row.
        Span<V> stays = byStart.Span[oldest..end];
        int rowLength = Table.RowLength;
        ref V oldestRow = ref Unsafe.AsRef(in Table.RowsUpTo(step - oldest)[^rowLength]);
        for (int exit = 2; exit < exits.Length; exit++)
        {
            V ending = default;
            for (int i = 0; i < stays.Length; i++)
            {
                ending = V.MultiplyAdd(stays[i], Unsafe.Add(ref oldestRow, exit - (i * rowLength)), ending);
            }

            arriving[exits[exit]] += ending;
        }

        V first = default;
        V second = default;
        V surviving = default;
        for (int i = 0; i < stays.Length; i++)
        {
            ref V row = ref Unsafe.Subtract(ref oldestRow, i * rowLength);
            V before = stays[i];
            V after = before * Unsafe.Add(ref row, rowLength - 1);
            first = V.MultiplyAdd(before, row, first);
            second = V.MultiplyAdd(before, Unsafe.Add(ref row, 1), second);
            surviving += after;
            stays[i] = after;
        }

        arriving[exits[0]] += first;
        if (exits.Length > 1)
        {
            arriving[exits[1]] += second;
        }

        return surviving;
    }
}
