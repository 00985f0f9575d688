namespace Sojourn.Tests;

/// <summary>
/// --under-way. In both tables, subject a is up when the data begin, and b is first seen a step later. Expected: worked out by hand.
/// </summary>
public sealed class UnderWayFlagTests : IDisposable
{
    private readonly Scratch scratch = new();

    /// <summary>A table, and the flags by which it is read.</summary>
    public static TheoryData<string, string> Tables =>
        new()
        {
            { "id,month,state\na,2024-01,up\na,2024-03,down\nb,2024-02,up\nb,2024-03,down\n", "--under-way 2024-01" },
            { "id,jan,feb,mar\na,up,up,down\nb,,up,down\n", "--under-way 0 --columns jan:mar" },
        };

    [Theory]
    [MemberData(nameof(Tables))]
    public void Only_first_stays_under_way_when_the_data_begin_have_an_unknown_start(string table, string flags)
    {
        Tool run = Tool.Succeeds(["show", .. Input(table, flags), "--table", "stays", "--format", "csv"]);

        Assert.Equal(["a,up,,down", "a,down,0,", "b,up,1,down", "b,down,0,"], run.Lines[1..]);
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void A_saved_model_reads_later_subjects_in_the_same_way(string table, string flags)
    {
        Tool.Succeeds(["fit", .. Input(table, flags), "-o", scratch["model.json"]]);
        string twins = scratch.Write("b.csv", table.Replace("\na,", "\nc,").Replace("\nb,", "\nd,"));

        List<Row> counts = Tool.Csv("show", scratch["model.json"], twins, "--table", "counts");

        Assert.Equal(["2", "2"], counts.Where(row => row["state"] == "up").Select(row => row["count"]));
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void It_does_not_go_with_the_flag_for_every_first_stay(string table, string flags) =>
        Tool.Run(["fit", .. Input(table, flags), "--first-stay", "unknown"]).Fails(Tool.BadUsage, "one of them");

    public void Dispose() => scratch.Dispose();

    private string[] Input(string table, string flags) => [scratch.Write("a.csv", table), .. flags.Split(' ')];
}
