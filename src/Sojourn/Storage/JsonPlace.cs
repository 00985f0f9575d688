using System.Text.Json;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Storage;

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
            throw error.At(Place);
        }
    }

    public SojournException Error(string problem) => new SojournException(problem).At(Place); // LEGACY

    public SojournException Error(ErrorCode code, Message problem) => new SojournException(code, problem).At(Place);

    private InputPlace Place => new(parent is null ? file : $"{file}, at {Words.Printable(Path.TrimStart('.'))}") { File = file };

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
