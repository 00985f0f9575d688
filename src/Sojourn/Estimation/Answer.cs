using System.Collections;
using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Numerics;

namespace Sojourn;

/// <summary>The rows that answer a question, with what was assumed on the way.</summary>
/// <typeparam name="TRow">A record with the columns that the command prints.</typeparam>
public sealed class Answer<TRow> : IReadOnlyList<TRow>
{
    /// <summary>Rows are made when they are read, from their number and their estimate.</summary>
    internal Answer(int count, Func<int, Estimate> estimateAt, Func<int, Estimate, TRow> rowOf, IEnumerable<Note> notes)
    {
        Count = count;
        EstimateAt = estimateAt;
        RowOf = rowOf;
        Notes = [.. notes.Distinct()];
    }

    /// <summary>An answer whose rows do not come from draws.</summary>
    internal Answer(int count, Func<int, TRow> rowAt, IEnumerable<Note> notes)
        : this(count, _ => default, (row, _) => rowAt(row), notes) { }

    /// <inheritdoc/>
    public int Count { get; }

    /// <summary>What was assumed, and any warnings.</summary>
    public IReadOnlyList<Note> Notes { get; }

    internal Func<int, Estimate> EstimateAt { get; }

    internal Func<int, Estimate, TRow> RowOf { get; }

    /// <inheritdoc/>
    public TRow this[int index]
    {
        get
        {
            RequireInRange(index);
            return RowOf(index, EstimateAt(index));
        }
    }

    /// <summary>
    /// The draws behind a row, NaN where it has no value. The n-th draw of every row, and of every answer with the same seed
    /// and start, is of one process. An exact row has one draw.
    /// </summary>
    /// <exception cref="InvalidOperationException"><see cref="DrawOptions.KeepDraws"/> was not set.</exception>
    public IReadOnlyList<double> DrawsOf(int index)
    {
        RequireInRange(index);
        double[] draws = EstimateAt(index).Draws ?? throw new InvalidOperationException("No draws were kept. Set DrawOptions.KeepDraws.");
        return Array.AsReadOnly(draws);
    }

    /// <summary>
    /// These rows less those of the same question about other groups or covariates of the same model, with bands from the
    /// differences draw by draw. Both must have the same horizon and options, with <see cref="DrawOptions.KeepDraws"/>.
    /// </summary>
    /// <param name="other">The answer to subtract.</param>
    /// <param name="level">The probability that each band holds.</param>
    /// <exception cref="SojournException">The answers do not have the same rows and draws.</exception>
    public Answer<TRow> Minus(Answer<TRow> other, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(other);
        DrawOptions options = DrawOptions.Checked(new DrawOptions { Level = level, KeepDraws = true });
        var differences = new Estimate[Math.Max(Count, other.Count)];
        for (int row = 0; row < differences.Length; row++)
        {
            // With a blank estimate, a row holds only what it is about.
            if (Count != other.Count || !Equals(RowOf(row, default), other.RowOf(row, default)))
            {
                throw new SojournException(
                    ErrorCode.MismatchedAnswers,
                    $"The two answers do not have the same rows. Ask both from the same start, with the same {Option.Horizon}."
                );
            }

            differences[row] = Difference(row, other, options);
        }

        return new Answer<TRow>(Count, row => differences[row], RowOf, [.. Notes, .. other.Notes]);
    }

    /// <inheritdoc/>
    public IEnumerator<TRow> GetEnumerator()
    {
        for (int i = 0; i < Count; i++)
        {
            yield return this[i];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private void RequireInRange(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count);
    }

    private Estimate Difference(int row, Answer<TRow> other, DrawOptions options)
    {
        IReadOnlyList<double> own = DrawsOf(row);
        IReadOnlyList<double> theirs = other.DrawsOf(row);

        // The one draw of an exact row stands for all.
        double[] draws = new double[Math.Max(own.Count, theirs.Count)];
        for (int draw = 0; draw < draws.Length; draw++)
        {
            draws[draw] = own[draw % own.Count] - theirs[draw % theirs.Count];
        }

        bool hasMean = !double.IsNaN(EstimateAt(row).Mean + other.EstimateAt(row).Mean);
        Estimate difference = Estimate.FromDraws<Scalar>(draws, options, withMedian: true, new double[draws.Length]);
        difference = difference with { Share = EstimateAt(row).Share - other.EstimateAt(row).Share };
        return difference.WithOnly(hasMean ? FiniteMoments.MeanAndVariance : FiniteMoments.None);
    }
}
