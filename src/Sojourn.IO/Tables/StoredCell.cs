namespace Sojourn.IO.Tables;

/// <summary>A cell of a sheet that holds more than formatting.</summary>
/// <param name="Row">Its row, from 0.</param>
/// <param name="Column">Its column, from 0.</param>
/// <param name="Fault">The text that stands for it, where it holds an error or a formula with no stored value.</param>
internal readonly record struct StoredCell(int Row, int Column, string? Fault = null);
