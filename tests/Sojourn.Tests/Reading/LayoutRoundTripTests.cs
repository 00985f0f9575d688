using CsCheck;
using Sojourn.IO;

namespace Sojourn.Tests;

public sealed class LayoutRoundTripTests
{
    public static TheoryData<Layout> Layouts => [.. RandomStays.Layouts];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Any_history_reads_back_the_same_and_in_any_order_of_rows(Layout layout) =>
        Gen.Int.ForAll(60, seed => AssertRoundTrip(layout, new Random(seed)));

    private static void AssertRoundTrip(Layout layout, Random random)
    {
        bool allowsEmptyEnds = layout is not (Layout.Transitions or Layout.Mstate);
        var stays = new RandomStays(random, revisits: layout != Layout.Milestones, allowsEmptyEnds);
        string[] lines = stays.Write(layout);
        Assert.Equal(stays.Counts, [.. CsvLines.Read(lines, OptionsFor(layout)).Counts]);

        // A sequence has no times, so the order of its rows is all that it has.
        if (layout != Layout.Sequence)
        {
            random.Shuffle(lines.AsSpan(1));
            Assert.Equal(stays.Counts, [.. CsvLines.Read(lines, OptionsFor(layout)).Counts]);
        }
    }

    /// <summary>A layout that is spread over many columns is named. Every other is left to be detected.</summary>
    private static ReadOptions OptionsFor(Layout layout) =>
        layout switch
        {
            Layout.Wide => new ReadOptions { Layout = layout, Columns = ("t0", "t39") },
            Layout.Milestones => new ReadOptions { Layout = layout, Columns = ("a", "d") },
            Layout.Columns => new ReadOptions { Layout = layout },
            _ => new ReadOptions(),
        };
}
