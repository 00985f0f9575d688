namespace Sojourn.Estimation;

/// <summary>Collects the rows of an answer one by one.</summary>
internal sealed class AnswerBuilder<TRow>
{
    private readonly List<(Estimate Estimate, Func<Estimate, TRow> ToRow)> rows = [];

    /// <summary>Adds a row as a function of its estimate, so that a difference of two answers can put another estimate in it.</summary>
    public void Add(Estimate estimate, Func<Estimate, TRow> toRow) => rows.Add((estimate, toRow));

    public Answer<TRow> Build(IEnumerable<Note> notes) =>
        new(rows.Count, row => rows[row].Estimate, (row, estimate) => rows[row].ToRow(estimate), notes);
}
