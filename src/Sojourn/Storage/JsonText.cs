using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Sojourn.Storage;

/// <summary>Builds JSON as text, for files with one record to a line, which the runtime's writer cannot lay out.</summary>
internal static class JsonText
{
    public const string Null = "null";

    public static string Of(string? text)
    {
        if (text is null)
        {
            return Null;
        }

        bool mayNeedEscapes = text.AsSpan().ContainsAnyExceptInRange(' ', '~') || text.AsSpan().ContainsAny('"', '\\');
        return mayNeedEscapes ? $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"" : $"\"{text}\"";
    }

    /// <summary>A number that reads back exactly.</summary>
    public static string Of(double number)
    {
        int whole = (int)number;
        return number == whole ? whole.ToString(CultureInfo.InvariantCulture) : number.ToString("R", CultureInfo.InvariantCulture);
    }

    /// <summary>The value of a member that is left out of its object where there is no text.</summary>
    public static string? IfSet(string? text) => text is null ? null : Of(text);

    /// <summary>The value of a member that is left out of its object where it is false.</summary>
    public static string? IfSet(bool flag) => flag ? "true" : null;

    /// <summary>A list of items that are JSON already.</summary>
    public static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    /// <summary>An object on one line, without the members whose value is null.</summary>
    public static string Object(params IEnumerable<(string Key, string? Json)> members)
    {
        var written = new List<string>();
        foreach ((string key, string? json) in members)
        {
            if (json is not null)
            {
                written.Add($"{Of(key)}: {json}");
            }
        }

        return $"{{{string.Join(", ", written)}}}";
    }

    /// <summary>A list of rows of numbers, without blanks.</summary>
    public static string Table(IEnumerable<double[]> rows) => CompactList(rows.Select(row => CompactList(row.Select(Of))));

    private static string CompactList(IEnumerable<string> items) => $"[{string.Join(',', items)}]";
}
