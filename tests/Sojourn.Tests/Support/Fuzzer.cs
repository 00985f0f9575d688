using System.Text;

namespace Sojourn.Tests;

/// <summary>Feeds a parser a valid input with random edits. It must give a result or a SojournException, in bounded memory.</summary>
/// <param name="Sample">A valid input.</param>
/// <param name="Parse">Reads one input.</param>
internal sealed record Fuzzer(string Sample, Action<byte[]> Parse)
{
    /// <summary>No input is more than some tens of kilobytes, so this much allocated for one is runaway.</summary>
    private const long MaxBytesAllocated = 256 << 20;

    private const int MaxEdits = 4;
    private const int MaxRepeats = 200;

    private static readonly string[] Insertions =
    [
        .. "\"',;:./\\-+%{}[]<>&= \t\r\n\0TZe09".Select(character => character.ToString()),
        .. "9999999999 1e308 e-300 NA null \\ud800 2024-02-30 24:00 +14:00 &#0; <![CDATA[ <!DOCTYPE é 日".Split(' '),
    ];

    /// <summary>Parses the input that a seed gives, and says whether it was accepted. A fault's exception names the seed.</summary>
    public bool Accepts(int seed)
    {
        byte[] input = Mutate(new Random(seed));
        long allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
        bool isAccepted = true;
        try
        {
            Parse(input);
        }
        catch (SojournException)
        {
            isAccepted = false;
        }
        catch (Exception crash)
        {
            throw new InvalidOperationException($"Seed {seed} crashed on: {Encoding.UTF8.GetString(input)}", crash);
        }

        long allocated = GC.GetAllocatedBytesForCurrentThread() - allocatedBefore;
        if (allocated > MaxBytesAllocated)
        {
            throw new InvalidOperationException($"Seed {seed} allocated {allocated} bytes for: {Encoding.UTF8.GetString(input)}");
        }

        return isAccepted;
    }

    private byte[] Mutate(Random random)
    {
        List<byte> bytes = [.. Encoding.UTF8.GetBytes(Sample)];
        int edits = random.Next(1, MaxEdits + 1);
        for (int edit = 0; edit < edits; edit++)
        {
            int start = random.Next(bytes.Count + 1);
            int length = Math.Min(random.Next(4), bytes.Count - start);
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
