namespace Sojourn.IO.Tables;

/// <summary>One of the files of a <see cref="ParquetTable"/>. It is opened only while it is read, as there may be thousands.</summary>
/// <param name="Place">The file, for an error.</param>
/// <param name="Open">Opens its bytes.</param>
/// <param name="Partitions">The columns that its folders give, each with its one value.</param>
internal sealed record ParquetPart(InputPlace Place, Func<Stream> Open, IReadOnlyList<KeyValuePair<string, string>> Partitions);
