namespace Sojourn.IO.Tables;

/// <summary>An index of evenly spaced numbers, which pandas describes in a Parquet file's footer and does not store as a column.</summary>
internal sealed record RangeIndex(string Name, long Start, long Step);
