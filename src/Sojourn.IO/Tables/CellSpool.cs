using System.Buffers;
using System.Data.SqlTypes;
using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Sojourn.IO.Tables;

/// <summary>
/// Copies typed rows, such as those of a workbook or a caller, to CSV text in a <see cref="ByteStore"/>. Every source is then read
/// by one set of rules, in bounded memory, and as often as need be.
/// </summary>
internal static class CellSpool
{
    public const byte Delimiter = (byte)',';

    /// <summary>The fraction, and its point, are left out where they are zero.</summary>
    private const string TimeOfDayFormat = "HH:mm:ss.FFFFFFF";

    /// <summary>All 28 places that a decimal can have, without its trailing zeros.</summary>
    private const string DecimalFormat = "0.############################";

    private const string HexadecimalMark = "0x";

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n");

    public static Input Of(string name, IEnumerable<IEnumerable<object?>> rows, CancellationToken cancellation) =>
        Of(name, rows, ByteStore.UsualMemoryLimit, cancellation);

    public static Input Of(
        string name,
        IEnumerable<IEnumerable<object?>> rows,
        long memoryLimit,
        CancellationToken cancellation
    ) => Input.Spool(name, stream => WriteRows(stream, rows, cancellation), memoryLimit);

    /// <summary>ISO 8601, with a Z only where the moment is known to be in UTC.</summary>
    public static string TextOf(DateTime time)
    {
        // Spreadsheets and Access hold a time of day as a moment just before their calendar begins.
        if (time is { Year: 1899, Month: 12, Day: >= 30 })
        {
            return TextOf(TimeOnly.FromDateTime(time));
        }

        // Drivers give the last moment that there is for a database's infinity.
        bool isUtc = time.Kind == DateTimeKind.Utc;
        if (time.Date == DateTime.MaxValue.Date || (time.TimeOfDay == TimeSpan.Zero && !isUtc))
        {
            return DateOnly.FromDateTime(time).ToString("O", CultureInfo.InvariantCulture);
        }

        // The standard format is several times as fast as a custom one.
        string full = DateTime.SpecifyKind(time, DateTimeKind.Unspecified).ToString("O", CultureInfo.InvariantCulture);
        return string.Concat(full.AsSpan().TrimEnd('0').TrimEnd('.'), isUtc ? "Z" : "");
    }

    public static string TextOf(TimeOnly time) => time.ToString(TimeOfDayFormat, CultureInfo.InvariantCulture);

    /// <summary>Hours, minutes and seconds, with as many hours as there are.</summary>
    public static string TextOf(TimeSpan duration)
    {
        string sign = duration < TimeSpan.Zero ? "-" : "";
        long hours = Math.Abs(duration.Ticks / TimeSpan.TicksPerHour);
        var rest = new TimeOnly(Math.Abs(duration.Ticks % TimeSpan.TicksPerHour));
        return string.Create(CultureInfo.InvariantCulture, $"{sign}{hours}:{rest:mm:ss.FFFFFFF}");
    }

    /// <summary>
    /// Bytes as the text that they spell, or else in hexadecimal. Values that differ must still differ once they are read, so
    /// bytes that reading would trim do not count as text, and nor do those that spell the hexadecimal form of others.
    /// </summary>
    public static string TextOf(ReadOnlySpan<byte> bytes)
    {
        string? text = Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : null;
        return text is not null && IsPlainText(text) ? text : HexadecimalMark + Convert.ToHexString(bytes);
    }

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
            DateTime time => TextOf(time),
            DateTimeOffset time => time.ToString("O", CultureInfo.InvariantCulture),
            DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
            TimeOnly time => TextOf(time),
            TimeSpan duration => TextOf(duration),
            decimal number => number.ToString(DecimalFormat, CultureInfo.InvariantCulture),
            bool flag => flag ? "true" : "false",
            byte[] bytes => TextOf(bytes.AsSpan()),
            ReadOnlyMemory<byte> bytes => TextOf(bytes.Span),
            Memory<byte> bytes => TextOf(bytes.Span),
            ArraySegment<byte> bytes => TextOf(bytes.AsSpan()),
            SqlBinary bytes => bytes.IsNull ? "" : TextOf(bytes.Value.AsSpan()),
            Stream stream => TextOf(ReadToEnd(stream)),
            char[] letters => new string(letters),
            INullable { IsNull: true } => "",
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };

    private static bool IsPlainText(string text) =>
        text.AsSpan().Trim().Length == text.Length
        && !text.Any(char.IsControl)
        && text is not ['\'' or '\uFEFF', ..]
        && !text.StartsWith(HexadecimalMark, StringComparison.Ordinal);

    /// <summary>Some providers, DuckDB's among them, give a binary value as a stream.</summary>
    private static ReadOnlySpan<byte> ReadToEnd(Stream stream)
    {
        using var copy = new MemoryStream();
        stream.CopyTo(copy);
        return copy.ToArray();
    }
}
