namespace Sojourn.Smoothing;

/// <summary>Hands out the columns of a design, term by term.</summary>
internal sealed class TermList
{
    private readonly List<PenalisedTerm> terms = [];

    public IReadOnlyList<PenalisedTerm> Terms => terms;

    public int ColumnCount { get; private set; }

    /// <summary>A term whose coefficients are independent.</summary>
    public PenalisedTerm AddIndependent(int count, TermPrior prior) =>
        Add(count, [.. Enumerable.Range(ColumnCount, count).Select(column => new[] { new Entry(column, 1) })], prior);

    /// <summary>A term of one or more random walks, in which each coefficient is near the one before.</summary>
    /// <param name="length">The coefficients of one walk.</param>
    /// <param name="prior">The prior of the steps.</param>
    /// <param name="walks">How many walks there are, one after another.</param>
    /// <param name="isCyclic">Whether the first coefficient of a walk follows its last.</param>
    public PenalisedTerm AddRandomWalk(int length, TermPrior prior, int walks = 1, bool isCyclic = false)
    {
        var contrasts = new List<Entry[]>();
        for (int walk = 0; walk < walks; walk++)
        {
            int first = ColumnCount + (walk * length);
            for (int step = 1; step < (isCyclic ? length + 1 : length); step++)
            {
                contrasts.Add([new Entry(first + step - 1, -1), new Entry(first + (step % length), 1)]);
            }

            // The steps leave the walk's level open. Holding its sum near zero gives that level to the terms beside it.
            contrasts.Add([.. Enumerable.Range(first, length).Select(column => new Entry(column, 1))]);
        }

        return Add(length * walks, [.. contrasts], prior);
    }

    private PenalisedTerm Add(int count, Entry[][] contrasts, TermPrior prior)
    {
        var term = new PenalisedTerm(ColumnCount, count, contrasts, prior);
        terms.Add(term);
        ColumnCount += count;
        return term;
    }
}
