using Sojourn.Estimation;
using Sojourn.Reporting;

namespace Sojourn.Cli.Output;

/// <summary>How one kind of answer becomes a sheet, either summarised or with a row for every draw.</summary>
/// <param name="keys">The columns that say what a row is about, with commas between them.</param>
/// <param name="figures">The columns that follow them in a summary.</param>
/// <param name="cellsOf">A row's cells in that order.</param>
internal sealed class AnswerFormat<TRow>(string keys, string figures, Func<TRow, Cell[]> cellsOf)
{
    private const string DrawColumns = "draw,value";

    private readonly int keyCount = keys.Split(',').Length;

    /// <summary>Draws such an answer, where it has any charts.</summary>
    public Func<SemiMarkovModel, Answer<TRow>, Chart[]>? ChartsOf { get; init; }

    /// <summary>The time that a row is about, where an answer runs over the times up to its horizon. Some rows may have none.</summary>
    public Func<TRow, double?>? TimeOf { get; init; }

    /// <summary>The rows for some times.</summary>
    /// <param name="times">The times, in rising order.</param>
    /// <param name="askUpTo">Gives the answer for a horizon.</param>
    public Answer<TRow> AnswerAt(double[] times, Func<Duration, Answer<TRow>> askUpTo)
    {
        if (TimeOf is null || times.Length == 0)
        {
            return AnswerRows.Concatenate(Array.ConvertAll(times, time => askUpTo(time)));
        }

        return AnswerRows.Filter(askUpTo(times[^1]), row => TimeOf(row) is not double time || times.Contains(time));
    }

    public string[] Columns(bool everyDraw) => $"{keys},{(everyDraw ? DrawColumns : figures)}".Split(',');

    public Sheet ToSheet(Answer<TRow> answer, bool everyDraw)
    {
        IEnumerable<Cell[]> rows = everyDraw ? RowsOfDraws(answer) : answer.Select(cellsOf);
        return new Sheet(Columns(everyDraw), rows) { Notes = answer.Notes };
    }

    public Sheet ToSheetWithCharts(SemiMarkovModel model, Answer<TRow> answer, bool everyDraw)
    {
        Sheet sheet = ToSheet(answer, everyDraw);
        return ChartsOf is null || everyDraw ? sheet : sheet with { DrawCharts = () => ChartsOf(model, answer) };
    }

    private IEnumerable<Cell[]> RowsOfDraws(Answer<TRow> answer)
    {
        for (int row = 0; row < answer.Count; row++)
        {
            Cell[] keyCells = cellsOf(answer[row])[..keyCount];
            IReadOnlyList<double> draws = answer.DrawsOf(row);
            for (int draw = 0; draw < draws.Count; draw++)
            {
                double value = draws[draw];
                yield return [.. keyCells, draw + 1, double.IsNaN(value) ? Cell.Empty : Cell.Amount(value)];
            }
        }
    }
}
