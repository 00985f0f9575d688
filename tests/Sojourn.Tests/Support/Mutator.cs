using System.Text;

namespace Sojourn.Tests;

/// <summary>Makes a few random edits to a valid input.</summary>
internal static class Mutator
{
    private const int MaxEdits = 4;
    private const int MaxBytesReplaced = 3;
    private const int MaxRepeats = 200;

    private static readonly string[] Insertions =
    [
        .. "\"',;:./\\-+%{}[]<>&= \t\r\n\0TZe09".Select(character => character.ToString()),
        .. "9999999 9999999999 1e308 e-300 .5 NA null \\ud800 2024-02-30 1/2/03 24:00 +14:00 &#0; <![CDATA[ <!DOCTYPE é 日".Split(' '),
    ];

    /// <summary>Each edit deletes a few bytes, repeats them, or replaces them with any one byte or with a piece of syntax.</summary>
    public static byte[] Mutate(string text, Random random)
    {
        List<byte> bytes = [.. Encoding.UTF8.GetBytes(text)];
        int edits = random.Next(1, MaxEdits + 1);
        for (int edit = 0; edit < edits; edit++)
        {
            int start = random.Next(bytes.Count + 1);
            int length = Math.Min(random.Next(MaxBytesReplaced + 1), bytes.Count - start);
            List<byte> removed = bytes.GetRange(start, length);
            bytes.RemoveRange(start, length);
            bytes.InsertRange(start, Replacement(removed, random));
        }

        return [.. bytes];
    }

    private static IEnumerable<byte> Replacement(List<byte> removed, Random random) =>
        random.Next(8) switch
        {
            0 => [],
            1 => [(byte)random.Next(256)],
            2 => Enumerable.Repeat(removed, random.Next(MaxRepeats)).SelectMany(bytes => bytes),
            _ => Encoding.UTF8.GetBytes(Insertions[random.Next(Insertions.Length)]),
        };
}
