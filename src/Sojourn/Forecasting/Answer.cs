using System.Collections;

namespace Sojourn;

/// <summary>The rows that answer a question, with what was assumed on the way.</summary>
/// <typeparam name="TRow">A record with the columns that the command prints.</typeparam>
public sealed class Answer<TRow> : IReadOnlyList<TRow>
{
    internal Answer(int count, Func<int, Estimate> estimateAt, Func<int, Estimate, TRow> rowOf, IEnumerable<Note> notes) =>
        (Count, EstimateAt, RowOf, Notes) = (count, estimateAt, rowOf, [.. notes.Distinct()]);

    /// <summary>An answer whose rows do not come from draws.</summary>
    internal Answer(int count, Func<int, TRow> rowAt, IEnumerable<Note> notes)
        : this(count, _ => default, (row, _) => rowAt(row), notes)
    {
    }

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
        Array.AsReadOnly(EstimateAt(InRange(index)).Draws ?? throw new InvalidOperationException("No draws were kept. Set DrawOptions.KeepDraws."));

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

/// <summary>Collects the rows of an answer one by one.</summary>
internal sealed class AnswerBuilder<TRow>
{
    private readonly List<(Estimate Estimate, Func<Estimate, TRow> Row)> rows = [];

    public void Add(Estimate estimate, Func<Estimate, TRow> row) => rows.Add((estimate, row));

    public Answer<TRow> Build(IEnumerable<Note> notes) => new(rows.Count, row => rows[row].Estimate, (row, estimate) => rows[row].Row(estimate), notes);
}
