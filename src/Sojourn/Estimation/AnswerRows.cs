namespace Sojourn.Estimation;

/// <summary>Makes answers from the rows of others, each with its estimate and its draws.</summary>
internal static class AnswerRows
{
    public static Answer<TRow> Filter<TRow>(Answer<TRow> answer, Func<TRow, bool> isKept)
    {
        int[] kept = [.. Enumerable.Range(0, answer.Count).Where(row => isKept(answer[row]))];
        return new Answer<TRow>(kept.Length, row => answer.EstimateAt(kept[row]), (row, e) => answer.RowOf(kept[row], e), answer.Notes);
    }

    public static Answer<TResult> Convert<TRow, TResult>(Answer<TRow> answer, Func<TRow, TResult> convert) =>
        new(answer.Count, answer.EstimateAt, (row, e) => convert(answer.RowOf(row, e)), answer.Notes);

    public static Answer<TRow> Concatenate<TRow>(IReadOnlyList<Answer<TRow>> parts)
    {
        var rows = new AnswerBuilder<TRow>();
        foreach (Answer<TRow> part in parts)
        {
            foreach (int row in Enumerable.Range(0, part.Count))
            {
                rows.Add(part.EstimateAt(row), e => part.RowOf(row, e));
            }
        }

        return rows.Build(parts.SelectMany(part => part.Notes));
    }
}
