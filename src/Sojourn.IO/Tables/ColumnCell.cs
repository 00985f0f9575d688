namespace Sojourn.IO.Tables;

/// <summary>A cell that <see cref="Header.Scan"/> met.</summary>
internal readonly record struct ColumnCell(long Line, string Text);
