using Sojourn.Numerics;

namespace Sojourn;

/// <summary>A function from one draw of the process to a list of numbers, its cells.</summary>
internal abstract class Question
{
    public abstract int Cells { get; }

    /// <summary>Whether the cells differ between draws. If not, one evaluation is the exact answer.</summary>
    public abstract bool IsUncertain { get; }

    /// <summary>The scratch space that one lane needs, in doubles.</summary>
    public abstract double Workspace { get; }

    public virtual bool WantsMedian => false;

    /// <summary>Makes one thread's scratch space. With means, each urn is replaced by its mean and only θ is drawn.</summary>
    public abstract Evaluator<V> Prepare<V>(bool means)
        where V : unmanaged, ILanes<V>;
}

internal abstract class Evaluator<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Fills in every cell for a batch of draws. NaN marks a cell that has no value in a draw.</summary>
    public abstract void Evaluate(DrawBatch batch, Span<V> cells);
}

/// <summary>The draws in the lanes: number First and those after it.</summary>
internal readonly record struct DrawBatch(long Seed, int First)
{
    /// <summary>The key of one of a draw's random streams. A state's stream has the state's number; others are negative.</summary>
    public ulong Key(int lane, int stream) => SplitMix.Fork(SplitMix.Fork((ulong)Seed, First + lane), stream);

    public V Keys<V>(int stream)
        where V : unmanaged, ILanes<V>
    {
        V keys = default;
        for (int lane = 0; lane < V.Count; lane++)
        {
            LaneMath.Lanes(ref keys)[lane] = BitConverter.UInt64BitsToDouble(Key(lane, stream));
        }

        return keys;
    }
}
