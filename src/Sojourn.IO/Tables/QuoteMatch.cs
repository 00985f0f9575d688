namespace Sojourn.IO.Tables;

/// <summary>How a cell's opening quote is matched.</summary>
internal enum QuoteMatch
{
    /// <summary>The cell has no opening quote, or nothing closes it properly.</summary>
    None,

    Closed,

    /// <summary>The text at hand ends first, but more text might close the cell.</summary>
    Undecided,
}
