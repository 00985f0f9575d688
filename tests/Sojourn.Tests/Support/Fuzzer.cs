using System.Text;

namespace Sojourn.Tests;

/// <summary>Feeds a parser a valid input with random edits. It must give a result or a SojournException, in bounded memory.</summary>
/// <param name="Sample">A valid input.</param>
/// <param name="Parse">Reads one input.</param>
internal sealed record Fuzzer(string Sample, Action<byte[]> Parse)
{
    /// <summary>No input is more than some tens of kilobytes, so this much allocated for one is runaway.</summary>
    private const long MaxBytesAllocated = 256 << 20;

    public byte[] InputOf(int seed) => Mutator.Mutate(Sample, new Random(seed));

    /// <summary>Parses the input that a seed gives, and says whether it was accepted. A fault's exception names the seed.</summary>
    public bool Accepts(int seed)
    {
        byte[] input = InputOf(seed);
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
}
