namespace Sojourn.Smoothing;

/// <summary>
/// A run of coefficients under one prior. Every effect on a log hazard is such a term: they differ only in their bases and in their
/// contrasts, which are the combinations of coefficients that the prior takes to be independent.
/// </summary>
/// <param name="First">The column of its first coefficient.</param>
/// <param name="Count">How many coefficients it has.</param>
/// <param name="Contrasts">Its contrasts, which determine all the coefficients.</param>
/// <param name="Prior">Their prior.</param>
internal sealed record PenalisedTerm(int First, int Count, Entry[][] Contrasts, TermPrior Prior)
{
    public IEnumerable<int> Columns => Enumerable.Range(First, Count);

    /// <summary>The entry for one of its coefficients.</summary>
    public Entry At(int index, double value = 1) => new(First + index, value);

    /// <summary>Adds the entries that interpolate its coefficients linearly at a position, and hold them level beyond both ends.</summary>
    /// <param name="row">Receives the entries.</param>
    /// <param name="position">The position, with coefficient i at i.</param>
    public void Interpolate(List<Entry> row, double position)
    {
        position = Math.Clamp(position, 0, Count - 1);
        int below = (int)position;
        double beyond = position - below;
        row.Add(At(below, 1 - beyond));
        if (beyond > 0)
        {
            row.Add(At(below + 1, beyond));
        }
    }

    /// <summary>The same where the coefficients stand at knots, which rise.</summary>
    public void Interpolate(List<Entry> row, double[] knots, double value)
    {
        int above = 1;
        while (above < knots.Length - 1 && knots[above] < value)
        {
            above++;
        }

        Interpolate(row, above - 1 + ((value - knots[above - 1]) / (knots[above] - knots[above - 1])));
    }
}
