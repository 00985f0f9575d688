using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Sojourn.IO;

/// <summary>A value in a JSON file that knows its place, so that every complaint can name it.</summary>
internal sealed class JsonPlace(JsonElement element, string file, JsonPlace? parent = null, string key = "")
{
    public bool IsNull => element.ValueKind == JsonValueKind.Null;

    public bool IsObject => element.ValueKind == JsonValueKind.Object;

    public bool IsList => element.ValueKind == JsonValueKind.Array;

    public string Text => element.ValueKind == JsonValueKind.String ? Decoded(element.GetString) : throw Expected("text in quotes");

    public bool Flag =>
        element.ValueKind is JsonValueKind.True or JsonValueKind.False ? element.GetBoolean() : throw Expected("true or false");

    public double Number =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out double value) && double.IsFinite(value)
            ? value
            : throw Expected("a number");

    public IEnumerable<JsonPlace> Items =>
        IsList
            ? element.EnumerateArray().Select((item, index) => new JsonPlace(item, file, this, $"[{index}]"))
            : throw Expected("a list in [ ]");

    public IEnumerable<(string Key, JsonPlace Value)> Members =>
        IsObject
            ? element
                .EnumerateObject()
                .Select(member => (Key: Decoded(() => member.Name), member.Value))
                .Select(m => (m.Key, new JsonPlace(m.Value, file, this, "." + m.Key)))
            : throw Expected("an object in { }");

    private string Path => parent is null ? "" : parent.Path + key;

    public JsonPlace this[string name] => Optional(name) ?? throw Error($"\"{name}\" is missing.");

    public static JsonPlace Parse(string json) => new(JsonElement.Parse(json), "the model");

    public static JsonPlace Parse(Input input) => Input.Guard(input.Name, () =>
        {
            using var bytes = new MemoryStream();
            using (Stream text = input.OpenText())
            {
                text.CopyTo(bytes);
            }

            Memory<byte> json = bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
            if (!Utf8.IsValid(json.Span))
            {
                json = Encoding.UTF8.GetBytes(
                    TextEncodings.AsWestern(json.Span)
                        ?? throw new SojournException($"{input.Name}: the text is not UTF-8. Save it as UTF-8.")
                );
            }

            if (!json.Span.Contains((byte)'\n'))
            {
                json.Span.Replace((byte)'\r', (byte)'\n');
            }

            try
            {
                var options = new JsonDocumentOptions
                {
                    CommentHandling = JsonCommentHandling.Skip,
                    AllowTrailingCommas = true,
                    AllowDuplicateProperties = false,
                };
                return new JsonPlace(JsonDocument.Parse(json, options).RootElement, input.Name);
            }
            catch (Exception error) when (error is JsonException or InvalidOperationException)
            {
                string place = error is JsonException { LineNumber: long line } ? $"{input.Name}, line {line + 1}" : input.Name;
                string cause =
                    json.Span.Trim(" \t\r\n"u8).IsEmpty ? "The file is empty."
                    : json.Span.TrimStart(" \t\r\n"u8).StartsWith("```"u8) ? "Remove the Markdown code fence (```) around it."
                    : Words.Printable(error.Message.Split(" LineNumber:")[0]);
                throw new SojournException($"{place}: this is not valid JSON. {cause}", error);
            }
        });

    public JsonPlace? Optional(string name) =>
        !IsObject ? throw Expected("an object in { }")
        : element.TryGetProperty(name, out JsonElement value) ? new JsonPlace(value, file, this, "." + name)
        : null;

    /// <summary>Refuses any other key, for a misspelt one would otherwise be ignored.</summary>
    public JsonPlace Only(params string[] keys)
    {
        foreach ((string name, _) in Members)
        {
            if (!keys.Contains(name))
            {
                throw Error(
                    $"the key {Words.Quote(name)} is not known here.{Words.Suggest(name, keys)} The keys are {string.Join(", ", keys)}."
                );
            }
        }

        return this;
    }

    public double Within(double least, double most) =>
        Number is double value && value >= least && value <= most
            ? value
            : throw Expected($"a number from {Words.Number(least)} to {Words.Number(most)}");

    public int Whole(int least, int most) =>
        Within(least, most) is double value && value == Math.Floor(value) ? (int)value : throw Expected("a whole number");

    public JsonPlace[] Tuple(int length) =>
        Items.ToArray() is var items && items.Length == length ? items : throw Expected($"a list of {length}");

    /// <summary>Runs a constructor, and puts this place before any complaint of its own.</summary>
    public T Make<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (SojournException error) when (!error.IsPlaced)
        {
            throw Error(error.Message);
        }
    }

    public SojournException Error(string problem) =>
        new SojournException(problem).At(parent is null ? file : $"{file}, at {Words.Printable(Path.TrimStart('.'))}");

    private SojournException Expected(string kind) => Error($"expected {kind}, but found {Words.Quote(element.GetRawText())}.");

    private string Decoded(Func<string?> read)
    {
        try
        {
            return read() ?? "";
        }
        catch (InvalidOperationException)
        {
            throw Error("a \\u escape here is no character.");
        }
    }
}
