using Sojourn.Estimation;
using Sojourn.Reporting;

namespace Sojourn.Cli.Output;

/// <summary>A result as columns and rows. The rows may be computed while they are written.</summary>
internal sealed record Sheet(string[] Columns, IEnumerable<Cell[]> Rows)
{
    public IEnumerable<Note> Notes { get; init; } = [];

    /// <summary>Sentences that follow a table for reading, and go to standard error beside any other format.</summary>
    public IEnumerable<string> Afterword { get; init; } = [];

    /// <summary>The result as charts, where it has any.</summary>
    public Func<Chart[]>? Chart { get; init; }

    /// <summary>What the table format shows in its place, if anything.</summary>
    public Sheet? ForReading { get; init; }

    public static Sheet Of<TRow>(string columns, IEnumerable<TRow> rows, Func<TRow, Cell[]> cells) =>
        new(columns.Split(','), rows.Select(cells)) { Notes = (rows as Answer<TRow>)?.Notes ?? [] };

    /// <summary>Sheets of one shape, one after another, under a first column that tells them apart.</summary>
    public static Sheet Stack(string column, string[] columns, IEnumerable<(string Name, Sheet Sheet)> sheets, Terminal terminal) =>
        new(
            [column, .. columns],
            sheets.SelectMany(part =>
            {
                terminal.Hold(part.Sheet.Notes);
                return part.Sheet.Rows.Select(row => (Cell[])[part.Name, .. row]);
            })
        );
}

/// <summary>How the rows of an answer are laid out.</summary>
/// <param name="Keys">The columns that say what a row is about.</param>
/// <param name="Figures">The columns that follow them.</param>
/// <param name="Cells">A row's cells in that order.</param>
internal sealed record Form<TRow>(string Keys, string Figures, Func<TRow, Cell[]> Cells)
{
    public Func<SemiMarkovModel, Answer<TRow>, Chart[]>? Chart { get; init; }

    public Sheet Of(SemiMarkovModel model, Answer<TRow> answer, bool raw) =>
        Of(answer, raw) with
        {
            Chart = Chart is null || raw ? null : () => Chart(model, answer),
        };

    public string[] Columns(bool raw) => $"{Keys},{(raw ? "draw,value" : Figures)}".Split(',');

    public Sheet Of(Answer<TRow> answer, bool raw) =>
        new(Columns(raw), raw ? answer.SelectMany((row, i) => Draws(Cells(row), answer.DrawsOf(i))) : answer.Select(Cells))
        {
            Notes = answer.Notes,
        };

    private IEnumerable<Cell[]> Draws(Cell[] row, IReadOnlyList<double> draws)
    {
        Cell[] keys = row[..Keys.Split(',').Length];
        return draws.Select((value, draw) => (Cell[])[.. keys, draw + 1, Cell.Amount(Estimate.OrNull(value))]);
    }
}

/// <summary>A name, a number or nothing. A number also says how it is rounded for reading.</summary>
internal readonly record struct Cell(string? Text, double? Number, Rounding Rounding)
{
    public static implicit operator Cell(string? text) => new(text, null, Rounding.None);

    /// <summary>A time or a count, shown as it is.</summary>
    public static implicit operator Cell(double? number) => new(null, number, Rounding.None);

    public static Cell Probability(double? number) => new(null, number, Rounding.Probability);

    /// <summary>An estimate of any size.</summary>
    public static Cell Amount(double? number) => new(null, number, Rounding.Amount);

    public static Cell Error(double? number) => new(null, number, Rounding.Error);
}

internal enum Rounding
{
    None,
    Probability,
    Amount,
    Error,
}
