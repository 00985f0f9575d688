using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>A log long enough to be read on two threads: 1,000 subjects, each of which changes between a and b every 2 steps.</summary>
public sealed class LongLogTests
{
    private const int Subjects = 1000;
    private const int RowsPerSubject = 100;

    /// <summary>Each subject's 100 rows give 50 stays in a, 49 in b that ended, and a last one in b that has just begun.</summary>
    private static readonly StayCount[] Expected = [new("a", 0, 2, "b", 50_000), new("b", 0, 0, null, 1000), new("b", 0, 2, "a", 49_000)];

    private readonly string[] lines = ["id,time,state,w", .. Enumerable.Range(0, Subjects * RowsPerSubject).Select(RowAt)];

    [Fact]
    public void Every_stay_is_counted() => Assert.Equal(Expected, CsvLines.Read(lines).Counts);

    [Fact]
    public void Rows_out_of_order_near_the_end_are_sorted()
    {
        SwapTwoLateRows();

        Assert.Equal(Expected, CsvLines.Read(lines).Counts);
    }

    [Fact]
    public void A_fault_near_the_end_is_refused_with_its_line()
    {
        SwapTwoLateRows();

        // This makes the weight 10 on one row of a subject whose weight is 1.
        lines[80_000] += "0";

        var error = Assert.Throws<SojournException>(() => CsvLines.Read(lines, new ReadOptions { Weight = "w" }));
        Assert.Contains("line 80001", error.Message);
    }

    private static string RowAt(int row)
    {
        int visit = row / Subjects;
        string state = visit % 2 == 0 ? "a" : "b";
        return $"subject-{row % Subjects},{2 * visit},{state},1";
    }

    private void SwapTwoLateRows()
    {
        string earlier = lines[90_001];
        lines[90_001] = lines[95_001];
        lines[95_001] = earlier;
    }
}
