using Sojourn.Reporting;

namespace Sojourn.Cli.Output;

/// <summary>A result as columns and rows. The rows may be computed while they are written.</summary>
internal sealed record Sheet(string[] Columns, IEnumerable<Cell[]> Rows)
{
    public IEnumerable<Note> Notes { get; init; } = [];

    /// <summary>Sentences that follow a table for reading. With any other format they go to standard error as notes.</summary>
    public IEnumerable<Note> Afterword { get; init; } = [];

    /// <summary>Draws the result, where it has any charts.</summary>
    public Func<Chart[]>? DrawCharts { get; init; }

    /// <summary>Draws the result as an SVG document, where its picture is no chart with axes.</summary>
    public Func<string>? DrawPicture { get; init; }

    /// <summary>What the table format shows in place of this sheet, if anything.</summary>
    public Sheet? ForReading { get; init; }

    /// <param name="header">The names of the columns, with commas between them.</param>
    /// <param name="rows">The rows. If they are an answer, its notes are kept.</param>
    /// <param name="cellsOf">A row's cells, in the order of the header.</param>
    public static Sheet Of<TRow>(string header, IEnumerable<TRow> rows, Func<TRow, Cell[]> cellsOf) =>
        new(header.Split(','), rows.Select(cellsOf)) { Notes = (rows as Answer<TRow>)?.Notes ?? [] };
}
