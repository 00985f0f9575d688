using CsCheck;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>Valid inputs with a few random edits. Whatever they then say, the command must not crash or print NaN.</summary>
public sealed class MutatedInputTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<Layout> Layouts => [.. RandomStays.Layouts];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_mutated_table_gives_a_result_or_a_clear_error(Layout layout) =>
        Gen.Int.ForAll(150, seed =>
        {
            var random = new Random(seed);
            var stays = new RandomStays(random, revisits: layout != Layout.Milestones, emptyEnds: true);
            string text = string.Join('\n', stays.Write(layout));
            AssertForecastOrClearError(scratch.Write("m.csv", Mutator.Mutate(text, random)), FlagsFor(layout));
        });

    [Fact]
    public void A_mutated_prior_process_or_model_gives_a_result_or_a_clear_error()
    {
        Tool.Succeeds("fit", Files.Case("tiny.csv"), "--prior", Files.Case("tiny-prior.json"), "-o", scratch["model.json"]);
        (string Text, string Start)[] originals =
        [
            (File.ReadAllText(scratch["model.json"]), "up"),
            (File.ReadAllText(Files.Case("tiny-prior.json")), "up"),
            (File.ReadAllText(Files.Case("factory.json")), "1"),
        ];
        Gen.Int.ForAll(1500, seed =>
        {
            (string text, string start) = originals[(uint)seed % originals.Length];
            AssertForecastOrClearError(scratch.Write("m.json", Mutator.Mutate(text, new Random(seed))), ["--from", start]);
        });
    }

    public void Dispose() => scratch.Dispose();

    private static string[] FlagsFor(Layout layout) =>
        layout switch
        {
            Layout.Wide => ["--columns", "t0:t39"],
            Layout.Milestones => ["--columns", "a:d", "--layout", "milestones"],
            Layout.Columns => ["--layout", "columns"],
            _ => [],
        };

    private static void AssertForecastOrClearError(string path, string[] flags)
    {
        Tool run = Tool.Run(["forecast", path, "--draws", "8", "--horizon", "3", "--format", "csv", .. flags]);
        if (run.Exit != 0)
        {
            run.Fails(1);
        }

        Assert.DoesNotContain(",NaN", run.Output);
    }
}
