using Sojourn.Numerics;

namespace Sojourn.Estimation;

/// <summary>A function from one draw of the process to a list of numbers, its cells.</summary>
internal abstract class Estimand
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
