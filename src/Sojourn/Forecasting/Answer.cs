using System.Collections;

namespace Sojourn;

/// <summary>The rows that answer a question, with what was assumed on the way.</summary>
/// <typeparam name="TRow">A record with the columns that the command prints.</typeparam>
public sealed class Answer<TRow> : IReadOnlyList<TRow>
{
    private readonly Func<int, TRow> rowAt;
    private readonly Func<int, double[]?> drawsAt;

    internal Answer(int count, Func<int, TRow> rowAt, Func<int, double[]?> drawsAt, IEnumerable<Note> notes) =>
        (Count, this.rowAt, this.drawsAt, Notes) = (count, rowAt, drawsAt, [.. notes.Distinct()]);

    /// <inheritdoc/>
    public int Count { get; }

    /// <summary>What was assumed, and any warnings.</summary>
    public IReadOnlyList<Note> Notes { get; }

    /// <inheritdoc/>
    public TRow this[int index] => rowAt(InRange(index));

    /// <summary>The draws behind a row. The n-th draw of every row, and of every answer with the same seed and start, is of one process.</summary>
    /// <exception cref="InvalidOperationException"><see cref="DrawOptions.KeepDraws"/> was not set.</exception>
    public IReadOnlyList<double> DrawsOf(int index) =>
        Array.AsReadOnly(drawsAt(InRange(index)) ?? throw new InvalidOperationException("The draws were not kept. Set DrawOptions.KeepDraws."));

    /// <inheritdoc/>
    public IEnumerator<TRow> GetEnumerator()
    {
        for (int i = 0; i < Count; i++)
        {
            yield return rowAt(i);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private int InRange(int index) => (uint)index < Count ? index : throw new ArgumentOutOfRangeException(nameof(index));
}
