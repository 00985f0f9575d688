using System.Buffers;
using System.Globalization;

namespace Sojourn.IO.Tables;

/// <summary>
/// Copies typed rows, from a workbook, a Parquet file or a caller, to a temporary CSV file. Every source is then read by one
/// set of rules, in constant memory, and as often as need be.
/// </summary>
internal static class CellSpool
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n");

    public static Input Of(string name, IEnumerable<IEnumerable<object?>> rows, CancellationToken cancellation) =>
        Input.Spool(name, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            foreach (IEnumerable<object?> row in rows)
            {
                cancellation.ThrowIfCancellationRequested();

                // The space, which reading trims, keeps a first cell from being taken for the mark of some other kind of file.
                char separator = ' ';
                foreach (object? cell in row)
                {
                    string text = TextOf(cell);
                    writer.Write(separator);
                    writer.Write(
                        text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text
                    );
                    separator = ',';
                }

                writer.Write('\n');
            }
        });

    private static string TextOf(object? cell) =>
        cell switch
        {
            null or DBNull => "",
            string text => text,

            // A spreadsheet holds a time of day as a moment before its calendar begins.
            DateTime { Year: 1899 } time => time.ToString("HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
            DateTime time => time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF",
                CultureInfo.InvariantCulture
            ),
            DateTimeOffset time => time.ToString("O", CultureInfo.InvariantCulture),
            DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
            TimeOnly time => time.ToString("O", CultureInfo.InvariantCulture),
            decimal number => number.ToString("0.############################", CultureInfo.InvariantCulture),
            bool flag => flag ? "true" : "false",
            byte[] bytes => System.Text.Unicode.Utf8.IsValid(bytes)
                ? System.Text.Encoding.UTF8.GetString(bytes)
                : Convert.ToHexString(bytes),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };
}
