using System.Text.Json;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Storage;

/// <summary>A value in a JSON file that knows its place, so that every error can name it.</summary>
/// <param name="element">The value.</param>
/// <param name="file">The file, as messages name it.</param>
/// <param name="parent">The list or object that holds the value; null for the whole file.</param>
/// <param name="pathFromParent">The last part of the value's path, such as ".states" or "[3]".</param>
internal sealed class JsonPlace(JsonElement element, string file, JsonPlace? parent = null, string pathFromParent = "")
{
    public bool IsNull => element.ValueKind == JsonValueKind.Null;

    public bool IsObject => element.ValueKind == JsonValueKind.Object;

    public bool IsList => element.ValueKind == JsonValueKind.Array;

    public string Text
    {
        get
        {
            Require(element.ValueKind == JsonValueKind.String, "text in quotes");
            return Decode(element, static text => text.GetString());
        }
    }

    public bool Flag
    {
        get
        {
            Require(element.ValueKind is JsonValueKind.True or JsonValueKind.False, "true or false");
            return element.GetBoolean();
        }
    }

    public double Number
    {
        get
        {
            if (element.ValueKind != JsonValueKind.Number || !element.TryGetDouble(out double value) || !double.IsFinite(value))
            {
                throw Expected("a number");
            }

            return value;
        }
    }

    public IEnumerable<JsonPlace> Items
    {
        get
        {
            Require(IsList, "a list in [ ]");
            return element.EnumerateArray().Select((item, index) => new JsonPlace(item, file, this, $"[{index}]"));
        }
    }

    public IEnumerable<(string Key, JsonPlace Value)> Members
    {
        get
        {
            RequireObject();
            return element.EnumerateObject().Select(member =>
            {
                string key = KeyOf(member);
                return (key, Member(key, member.Value));
            });
        }
    }

    private string Path => parent is null ? "" : parent.Path + pathFromParent;

    private InputPlace Place => new(parent is null ? file : $"{file}, at {Words.Printable(Path.TrimStart('.'))}") { File = file };

    /// <summary>A member that this object must have.</summary>
    public JsonPlace this[string name] => Optional(name) ?? throw Error(ErrorCode.InvalidJson, $"\"{name}\" is missing.");

    /// <summary>Reads back a part of a model that was written in memory, and so has no file to name.</summary>
    public static JsonPlace Parse(string json) => new(JsonElement.Parse(json), "the model");

    /// <summary>A member of this object, or null if it is absent.</summary>
    public JsonPlace? Optional(string name)
    {
        RequireObject();
        return element.TryGetProperty(name, out JsonElement value) ? Member(name, value) : null;
    }

    /// <summary>Refuses any other key, because a misspelt one would otherwise be ignored.</summary>
    public JsonPlace Only(params string[] keys)
    {
        // This runs for every subject of a model, so it makes no place for the members' values.
        RequireObject();
        foreach (JsonProperty member in element.EnumerateObject())
        {
            string key = KeyOf(member);
            if (!keys.Contains(key))
            {
                throw Error(
                    ErrorCode.InvalidJson,
                    $"the key {Words.Quote(key)} is not known here.{Words.Suggest(key, keys)} The keys are {string.Join(", ", keys)}."
                );
            }
        }

        return this;
    }

    /// <summary>A number in a range that includes its ends.</summary>
    public double Within(double min, double max)
    {
        double value = Number;
        if (value < min || value > max)
        {
            throw Expected($"a number from {Words.Number(min)} to {Words.Number(max)}");
        }

        return value;
    }

    /// <summary>A whole number in a range that includes its ends.</summary>
    public int Whole(int min, int max)
    {
        double value = Within(min, max);
        Require(value == Math.Floor(value), "a whole number");
        return (int)value;
    }

    /// <summary>The items of a list that must have exactly this length.</summary>
    public JsonPlace[] Tuple(int length)
    {
        JsonPlace[] items = [.. Items];
        if (items.Length != length)
        {
            throw Expected($"a list of {length}");
        }

        return items;
    }

    /// <summary>Builds something from this value, and gives this place to any error that does not name a place already.</summary>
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

    public SojournException Error(ErrorCode code, Message problem) => new SojournException(code, problem).At(Place);

    private string KeyOf(JsonProperty member) => Decode(member, static member => member.Name);

    private JsonPlace Member(string key, JsonElement value) => new(value, file, this, "." + key);

    private void RequireObject() => Require(IsObject, "an object in { }");

    private void Require(bool isAsExpected, string expected)
    {
        if (!isAsExpected)
        {
            throw Expected(expected);
        }
    }

    private SojournException Expected(string expected) =>
        Error(ErrorCode.InvalidJson, $"expected {expected}, but found {Words.Quote(element.GetRawText())}.");

    /// <summary>The parser accepts an escape for half of a surrogate pair, which fails only when the text is read.</summary>
    private string Decode<T>(T source, Func<T, string?> read)
    {
        try
        {
            return read(source) ?? "";
        }
        catch (InvalidOperationException)
        {
            throw Error(ErrorCode.InvalidJson, $"a \\u escape here is no character.");
        }
    }
}
