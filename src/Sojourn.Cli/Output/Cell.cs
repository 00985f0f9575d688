namespace Sojourn.Cli.Output;

/// <summary>A name, a number or nothing. A number also says how it is rounded for reading.</summary>
internal readonly record struct Cell(string? Text, double? Number, Rounding Rounding)
{
    public static Cell Empty => default;

    public static implicit operator Cell(string? text) => new(text, null, Rounding.None);

    /// <summary>A time or a count, shown as it is.</summary>
    public static implicit operator Cell(double? number) => new(null, number, Rounding.None);

    public static Cell Probability(double? number) => new(null, number, Rounding.Probability);

    /// <summary>An estimate of any size.</summary>
    public static Cell Amount(double? number) => new(null, number, Rounding.Amount);

    public static Cell StandardError(double? number) => new(null, number, Rounding.StandardError);
}

/// <summary>How a number is rounded in a table for reading.</summary>
internal enum Rounding
{
    /// <summary>Ten significant digits, which hide only round-off.</summary>
    None,

    /// <summary>Four decimals.</summary>
    Probability,

    /// <summary>Four significant digits.</summary>
    Amount,

    /// <summary>Two significant digits, or five decimals for a small one.</summary>
    StandardError,
}
