using Sojourn.Numerics;

namespace Sojourn.Estimation;

/// <summary>What is to be estimated: a function from one posterior draw of the process to a list of numbers, its cells.</summary>
internal abstract class Estimand
{
    public abstract int CellCount { get; }

    /// <summary>Whether the cells differ between draws. If not, one evaluation is the exact answer.</summary>
    public abstract bool IsUncertain { get; }

    /// <summary>The scratch space that one lane needs, in doubles, so that work that is too large is refused before it starts.</summary>
    public abstract double ScratchDoubles { get; }

    /// <summary>Whether each cell's median is worth the time that it takes to select.</summary>
    public virtual bool WantsMedian => false;

    /// <summary>Whether every cell is a probability, so that a few draws can give its band.</summary>
    public virtual bool HasOnlyProbabilities => false;

    /// <summary>Makes one thread's evaluator.</summary>
    /// <param name="atMeans">Whether each urn is replaced by its mean, so that only the hyper-parameters are drawn.</param>
    public abstract Evaluator<V> CreateEvaluator<V>(bool atMeans)
        where V : unmanaged, ILanes<V>;
}

/// <summary>One thread's scratch space for an <see cref="Estimand"/>.</summary>
internal abstract class Evaluator<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Fills in every cell for a batch of draws. NaN marks a cell that has no value in a draw.</summary>
    public abstract void Evaluate(DrawBatch batch, Span<V> cells);
}
