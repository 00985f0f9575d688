namespace Sojourn.Estimation;

/// <summary>Collects the rows of an answer one by one.</summary>
internal sealed class AnswerBuilder<TRow>
{
    private readonly List<(Estimate Estimate, Func<Estimate, TRow> Row)> rows = [];

    public void Add(Estimate estimate, Func<Estimate, TRow> row) => rows.Add((estimate, row));

    public Answer<TRow> Build(IEnumerable<Note> notes) =>
        new(rows.Count, row => rows[row].Estimate, (row, estimate) => rows[row].Row(estimate), notes);
}
