using static Sojourn.Tests.SampleParquet;

namespace Sojourn.Tests;

/// <summary>Folders laid out as Hive partitions them.</summary>
public sealed class ParquetFolderTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void Folders_give_columns_and_the_writers_own_files_are_passed_over()
    {
        WriteState("site=a%2Fb%20c/week=10/part-0.parquet", "late");
        WriteState("site=a%2Fb%20c/week=2/000000_0", "early");
        WriteState("site=__HIVE_DEFAULT_PARTITION__/week=1/part-0.parquet", "nowhere");
        WriteState("_temporary/0/part-0.parquet", "unfinished");
        scratch.Write("_SUCCESS", "");
        scratch.Write(".part-0.parquet.crc", "crc");

        Assert.Equal(["state,site,week", "nowhere,,1", "early,a/b c,2", "late,a/b c,10"], RowsOf(scratch.Folder));
    }

    [Fact]
    public void Columns_are_matched_by_name()
    {
        Write(scratch["1.parquet"], ("id", Texts("a")), ("state", Texts("up")));
        Write(scratch["2.parquet"], ("state", Texts("down")), ("site", Texts("x")), ("id", Texts("b")));

        Assert.Equal(["id,state,site", "a,up,", "b,down,x"], RowsOf(scratch.Folder));
    }

    [Fact]
    public void A_file_named_by_itself_keeps_its_partition() =>
        Assert.Equal(["state,id", "up,a"], RowsOf(WriteState("id=a/part-0.parquet", "up")));

    [Theory]
    [InlineData("date=2024-03-01", "date=2024-03-02")]
    [InlineData("year=2024/month=03/day=01", "year=2024/month=03/day=02")]
    public void A_partition_that_repeats_part_of_the_time_is_not_taken_for_it(string first, string second)
    {
        Write(scratch[first + "/0.parquet"], ("updated_at", Texts("2024-03-01T22:00:00")), ("state", Texts("up")));
        Write(scratch[second + "/0.parquet"], ("updated_at", Texts("2024-03-02T01:00:00")), ("state", Texts("down")));

        Assert.Contains(",up,3,down", Tool.Succeeds("show", scratch.Folder, "--step", "1h", "--table", "stays", "--format", "csv").Output);
    }

    [Fact]
    public void The_date_of_a_snapshot_is_its_time()
    {
        Write(scratch["date=2024-03-01/0.parquet"], ("born", Texts("2024-03-01")), ("state", Texts("up")));
        Write(scratch["date=2024-03-09/0.parquet"], ("born", Texts("2024-03-01")), ("state", Texts("down")));

        Assert.Contains(",up,8,down", Tool.Succeeds("show", scratch.Folder, "--step", "1d", "--table", "stays", "--format", "csv").Output);
    }

    [Theory]
    [InlineData("_delta_log/00000000000000000000.json", "Delta")]
    [InlineData("metadata/v1.metadata.json", "Iceberg")]
    [InlineData(".hoodie/hoodie.properties", "Hudi")]
    public void A_table_that_keeps_its_old_files_is_refused_by_name(string log, string name)
    {
        WriteState("data/part-0.parquet", "up");
        Directory.CreateDirectory(Path.GetDirectoryName(scratch[log])!);
        scratch.Write(log, "{}");

        Tool.Run("fit", scratch.Folder).Fails(1, name, "twice");
        Tool.Run("fit", scratch["data"]).Fails(1, name, "twice");
    }

    [Fact]
    public void An_error_names_the_file_and_its_row()
    {
        Write(scratch["id=a/0.parquet"], ("time", Texts("0", "1")), ("state", Texts("up", "down")));
        Write(scratch["id=b/1.parquet"], ("time", Texts("0", "soon")), ("state", Texts("up", "down")));

        Tool.Run("fit", scratch.Folder).Fails(1, "1.parquet, row 3", "soon");
    }

    [Fact]
    public void A_damaged_file_is_named()
    {
        WriteState("0.parquet", "up");
        scratch.Write("1.parquet", "PAR1 and no more of it");

        Tool.Run("fit", scratch.Folder).Fails(1, "1.parquet", "damaged");
    }

    [Fact]
    public void A_file_given_beside_its_folder_is_refused() =>
        Tool.Run("fit", WriteState("0.parquet", "up"), scratch.Folder).Fails(1, "0.parquet", "twice");

    public void Dispose() => scratch.Dispose();

    private string WriteState(string name, string state) => Write(scratch[name], ("state", Texts(state)));
}
