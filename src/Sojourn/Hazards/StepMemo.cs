using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>Remembers a drawn value for each step that has been asked for, in any order, as far as there is room.</summary>
/// <param name="memory">The memory whose limit applies, if any.</param>
internal sealed class StepMemo<V>(DrawMemory? memory)
    where V : unmanaged, ILanes<V>
{
    /// <summary>Later steps are not remembered, which bounds the memory.</summary>
    private const int MaxSteps = 1 << 16;

    private const int MinSteps = 32;

    private V[] values = [];
    private bool[] isKnown = [];

    public void Clear() => Array.Clear(isKnown);

    public bool TryGet(int step, out V value)
    {
        bool found = step < isKnown.Length && isKnown[step];
        value = found ? values[step] : default;
        return found;
    }

    public void Add(int step, in V value)
    {
        if (step < values.Length || TryGrow(step))
        {
            values[step] = value;
            isKnown[step] = true;
        }
    }

    private bool TryGrow(int step)
    {
        if (step >= MaxSteps)
        {
            return false;
        }

        int length = Math.Max(MinSteps, step + (step / 2));
        if (memory?.TryReserve((length - values.Length) * sizeof(double) * V.Count) == false)
        {
            return false;
        }

        Array.Resize(ref values, length);
        Array.Resize(ref isKnown, length);
        return true;
    }
}
