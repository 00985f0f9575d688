using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Sojourn.IO.Tables;

/// <summary>
/// Copies typed rows, from a workbook, a Parquet file or a caller, to a temporary CSV file. Every source is then read by one
/// set of rules, in constant memory, and as often as need be.
/// </summary>
internal static class CellSpool
{
    public const byte Delimiter = (byte)',';

    /// <summary>A spreadsheet holds a time of day as a moment in this year, just before its calendar begins.</summary>
    private const int YearOfTimesOfDay = 1899;

    /// <summary>All 28 places that a decimal can have, without its trailing zeros.</summary>
    private const string DecimalFormat = "0.############################";

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n");

    public static Input Of(string name, IEnumerable<IEnumerable<object?>> rows, CancellationToken cancellation) =>
        Input.Spool(name, stream => WriteRows(stream, rows, cancellation));

    private static void WriteRows(Stream stream, IEnumerable<IEnumerable<object?>> rows, CancellationToken cancellation)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        foreach (IEnumerable<object?> row in rows)
        {
            cancellation.ThrowIfCancellationRequested();

            // The space, which reading trims, keeps a first cell from being taken for the mark of some other kind of file.
            char separator = ' ';
            foreach (object? cell in row)
            {
                writer.Write(separator);
                writer.Write(Escape(TextOf(cell)));
                separator = (char)Delimiter;
            }

            writer.Write('\n');
        }
    }

    private static string Escape(string text)
    {
        if (!text.AsSpan().ContainsAny(NeedQuotes))
        {
            return text;
        }

        string doubled = text.Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{doubled}\"";
    }

    private static string TextOf(object? cell) =>
        cell switch
        {
            null or DBNull => "",
            string text => text,
            DateTime time => time.ToString(FormatOf(time), CultureInfo.InvariantCulture),
            DateTimeOffset time => time.ToString("O", CultureInfo.InvariantCulture),
            DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
            TimeOnly time => time.ToString("O", CultureInfo.InvariantCulture),
            decimal number => number.ToString(DecimalFormat, CultureInfo.InvariantCulture),
            bool flag => flag ? "true" : "false",
            byte[] bytes => Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Convert.ToHexString(bytes),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };

    private static string FormatOf(DateTime time)
    {
        if (time.Year == YearOfTimesOfDay)
        {
            return "HH:mm:ss.FFFFFFF";
        }

        return time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF";
    }
}
