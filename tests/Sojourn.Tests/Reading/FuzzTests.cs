using System.Text;

namespace Sojourn.Tests;

/// <summary>A brief run of the fuzzers. The study "fuzz" in validation runs them at length.</summary>
public class FuzzTests
{
    private const int Inputs = 500;

    public static TheoryData<string> Parsers => [.. FuzzTargets.All.Keys];

    [Theory]
    [MemberData(nameof(Parsers))]
    public void An_edited_input_gives_a_result_or_a_clear_error(string parser)
    {
        Fuzzer fuzzer = FuzzTargets.All[parser];
        fuzzer.Parse(Encoding.UTF8.GetBytes(fuzzer.Sample));

        int accepted = Enumerable.Range(0, Inputs).Count(fuzzer.Accepts);

        // Both outcomes must occur, or the edits would be missing the parser.
        Assert.InRange(accepted, 1, Inputs - 1);
    }

    [Fact]
    public void A_crash_is_reported_with_its_seed()
    {
        var fuzzer = new Fuzzer("text", _ => throw new FormatException());

        Assert.Contains("Seed 7", Assert.Throws<InvalidOperationException>(() => fuzzer.Accepts(7)).Message);
    }
}
