using System.Collections;
using Sojourn.Estimation;
using Sojourn.Numerics;
using Sojourn.Questions;

namespace Sojourn;

/// <summary>The rows that answer a question, with what was assumed on the way.</summary>
/// <typeparam name="TRow">A record with the columns that the command prints.</typeparam>
public sealed class Answer<TRow> : IReadOnlyList<TRow>
{
    internal Answer(int count, Func<int, Estimate> estimateAt, Func<int, Estimate, TRow> rowOf, IEnumerable<Note> notes) =>
        (Count, EstimateAt, RowOf, Notes) = (count, estimateAt, rowOf, [.. notes.Distinct()]);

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
    public TRow this[int index] => RowOf(InRange(index), EstimateAt(index));

    /// <summary>
    /// The draws behind a row, NaN where it has no value. The n-th draw of every row, and of every answer with the same seed
    /// and start, is of one process. An exact row has one draw.
    /// </summary>
    /// <exception cref="InvalidOperationException"><see cref="DrawOptions.KeepDraws"/> was not set.</exception>
    public IReadOnlyList<double> DrawsOf(int index) =>
        Array.AsReadOnly(
            EstimateAt(InRange(index)).Draws ?? throw new InvalidOperationException("No draws were kept. Set DrawOptions.KeepDraws.")
        );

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
        Estimate[] differences =
        [
            .. Enumerable
                .Range(0, Math.Max(Count, other.Count))
                .Select(row =>
                {
                    (IReadOnlyList<double> own, IReadOnlyList<double> theirs) =
                        Count == other.Count && Equals(RowOf(row, default), other.RowOf(row, default))
                            ? (DrawsOf(row), other.DrawsOf(row))
                            : throw new SojournException(
                                "The two answers do not have the same rows. Ask both from the same start, with the same --horizon."
                            );
                    double[] draws =
                    [
                        .. Enumerable
                            .Range(0, Math.Max(own.Count, theirs.Count))
                            .Select(draw => own[draw % own.Count] - theirs[draw % theirs.Count]),
                    ];
                    return Estimate
                        .Of<Scalar>(draws, options, withMedian: true, new double[draws.Length])
                        .Keep(double.IsNaN(EstimateAt(row).Mean + other.EstimateAt(row).Mean) ? 0 : 2);
                }),
        ];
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

    private int InRange(int index) => (uint)index < Count ? index : throw new ArgumentOutOfRangeException(nameof(index));
}
