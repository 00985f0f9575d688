using System.Text.Json;
using System.Text.Json.Nodes;

namespace Sojourn.Recorder;

/// <summary>Each stored model and prior with one value removed or replaced, and each pair of stored files merged.</summary>
internal static class DamagedFiles
{
    private const int FaultsPerFile = 80;

    private static readonly string[] OddValues = ["null", "0", "-1", "2", "0.5", "1e300", "true", "\"a\"", "\"\"", "\"z\"", "[]", "{}"];

    private static readonly JsonDocumentOptions Lenient = new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    public static void Record(Transcript transcript)
    {
        string[] stored = [.. Directory.GetFiles("formats", "*.json").Order(StringComparer.Ordinal)];
        var random = new Random(1);
        foreach (string path in stored)
        {
            string text = File.ReadAllText(path);
            for (int fault = 0; fault < FaultsPerFile; fault++)
            {
                JsonNode root = JsonNode.Parse(text, documentOptions: Lenient)!;
                transcript.Remark($"{path} {Damage(root, random)}");
                File.WriteAllText("damaged.json", root.ToJsonString());
                transcript.Run("show damaged.json --draws 4 --format csv");
            }

            File.WriteAllText("damaged.json", text[..(text.Length / 2)]);
            transcript.Run("show damaged.json");
            foreach (string other in stored)
            {
                transcript.Run($"fit {path} {other}");
            }
        }
    }

    /// <summary>Walks down from the root to a random value, damages it, and says how.</summary>
    private static string Damage(JsonNode parent, Random random)
    {
        int count = CountChildren(parent);
        int index = random.Next(count);
        JsonNode? child = parent[index];
        if (CountChildren(child) > 0 && random.Next(8) > 0)
        {
            return Damage(child!, random);
        }

        string place = child?.GetPath() ?? $"{parent.GetPath()}[{index}]";
        if (random.Next(4) == 0)
        {
            (parent as JsonObject)?.RemoveAt(index);
            (parent as JsonArray)?.RemoveAt(index);
            return $"without {place}";
        }

        string value = OddValues[random.Next(OddValues.Length)];
        parent[index] = JsonNode.Parse(value);
        return $"with {place} = {value}";
    }

    private static int CountChildren(JsonNode? node) =>
        node switch
        {
            JsonObject members => members.Count,
            JsonArray items => items.Count,
            _ => 0,
        };
}
