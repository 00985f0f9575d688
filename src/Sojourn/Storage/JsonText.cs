using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Sojourn.Storage;

/// <summary>JSON as text, for files laid out a record to a line, which the runtime's writer does not do.</summary>
internal static class JsonText
{
    public static string Of(string? text) =>
        text is null ? "null"
        : text.AsSpan().ContainsAnyExceptInRange(' ', '~') || text.AsSpan().ContainsAny('"', '\\')
            ? $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\""
        : $"\"{text}\"";

    public static string Of(double number) =>
        number == (int)number ? ((int)number).ToString(CultureInfo.InvariantCulture) : number.ToString("R", CultureInfo.InvariantCulture);

    public static string? IfSet(string? text) => text is null ? null : Of(text);

    public static string? IfSet(bool flag) => flag ? "true" : null;

    public static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    /// <summary>An object on one line, without the members whose value is null.</summary>
    public static string Object(params IEnumerable<(string Key, string? Json)> members) =>
        $"{{{string.Join(", ", members.Where(member => member.Json is not null).Select(member => $"{Of(member.Key)}: {member.Json}"))}}}";

    /// <summary>Rows of numbers, without blanks.</summary>
    public static string Table(IEnumerable<double[]> rows) =>
        $"[{string.Join(',', rows.Select(row => $"[{string.Join(',', row.Select(Of))}]"))}]";
}
