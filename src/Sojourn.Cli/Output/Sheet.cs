namespace Sojourn.Cli;

/// <summary>A result as columns and rows. The rows may be computed while they are written.</summary>
internal sealed record Sheet(string[] Columns, IEnumerable<Cell[]> Rows)
{
    public IEnumerable<Note> Notes { get; init; } = [];

    public static Sheet Of<TRow>(string columns, IEnumerable<TRow> rows, Func<TRow, Cell[]> cells) =>
        new(columns.Split(','), rows.Select(cells)) { Notes = (rows as Answer<TRow>)?.Notes ?? [] };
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
