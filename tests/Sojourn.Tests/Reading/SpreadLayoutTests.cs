using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>The layouts of pairs and of a column per subject. The stays are worked out by hand from each table.</summary>
public sealed class SpreadLayoutTests
{
    [Theory]
    [InlineData("id,rel,rel.s,srv,srv.s 1,10,1,25,0", "")]
    [InlineData("id,rel,rel.s,srv,srv.s 1,10,1,25,0", "--columns rel:srv.s")]
    [InlineData("rel_status,rel_time,srv_status,srv_time 1,10,0,25", "")]
    [InlineData("id,rel,srv,rel_event,srv_event 1,10,25,TRUE,FALSE", "")]
    [InlineData("id,rel,rel.time,srv,srv.time 1,1,10,0,25", "")]
    [InlineData("id,t_rel,d_rel,t_srv,d_srv 1,10,1,25,0", "--layout pairs")]
    [InlineData("id,rel,had,srv,died 1,10,1,25,0", "--layout pairs --columns rel:died")]
    [InlineData("id,rel,rel.s,srv,srv.s 1,10,2,25,1", "--layout pairs --censored 1")]
    [InlineData("id,start,relDate,relFlag,srvDate,srvFlag 1,2024-01-01,2024-01-11,1,2024-01-26,0", "--layout pairs")]
    public void Pairs_are_matched_however_they_are_named(string table, string flags) =>
        ShowStays.Of(table, flags).Are("1,at-risk,10,rel 1,rel,15,");

    [Fact]
    public void Tied_milestones_keep_the_order_of_their_columns() =>
        ShowStays.Of("id,z,z.s,a,a.s,m,m.s 1,5,1,5,1,2,1").Are("1,at-risk,2,m 1,m,3,z 1,z,1,a 1,a,0,");

    [Theory]
    [InlineData("id,rel,rel.s 1,10,2", "--columns rel:rel.s", "--censored")]
    [InlineData("id,rel,rel.s 1,NA,1", "", "'rel'")]
    [InlineData("id,rel,rel.s,age 1,10,1,50", "--columns rel:age", "'age'")]
    [InlineData("id,rel,rel.s 1,2024-01-05,1", "", "--start")]
    public void Faulty_pairs_are_refused(string table, string flags, string word) =>
        ShowStays.Of(table, "--layout pairs " + flags).Fails(1, word);

    /// <summary>The data set ebmt4 of R's mstate package has 2,279 patients.</summary>
    [Fact]
    public void The_marrow_data_read_the_same_with_and_without_their_range()
    {
        string path = Files.Shared("data/marrow-pairs.csv");
        Histories detected = HistoryReader.FromFile(path);
        Histories told = HistoryReader.FromFile(path, new ReadOptions { Layout = Layout.Pairs, Columns = ("rec", "srv.s") });

        Assert.Equal(2279, detected.SubjectCount);
        Assert.Equal(told.Counts, detected.Counts);
    }

    [Theory]
    [InlineData("time,a,b 0,day,night 2,night,night 3,night,day", "")]
    [InlineData(",a,b 2025-01-01,day,night 2025-01-03,night,night 2025-01-04,night,day", "")]
    [InlineData("date,time,a,b 2025-01-01,22:00,day,night 2025-01-02,00:00,night,night 2025-01-02,01:00,night,day", "--step 1h")]
    [InlineData("id,a,b,time 1,day,night,0 2,night,night,2 3,night,day,3", "")]
    [InlineData("time,a,b,remark 0,day,night,x 2,night,night,y 3,night,day,z", "--columns a:b")]
    public void Each_column_beside_the_time_is_a_subject(string table, string flags) =>
        ShowStays.Of(table, "--layout columns " + flags).Are("a,day,2,night a,night,1, b,night,3,day b,day,0,");

    [Fact]
    public void Two_columns_of_one_name_are_refused() => ShowStays.Of("time,a,a 0,up,down", "--layout columns").Fails(1, "'a'");

    /// <summary>From 08:00 to 18:00 is 10 hours, and from there to 09:00 is 15.</summary>
    [Theory]
    [InlineData("--layout pairs")]
    [InlineData("--columns rel_date:os_status")]
    public void The_times_of_a_pair_may_be_split_into_a_date_and_a_time_of_day(string flags)
    {
        const string Table = "id,start_date,start_time,rel_date,rel_time,rel_status,os_date,os_time,os_status "
            + "1,2024-03-01,08:00,2024-03-01,18:00,1,2024-03-02,09:00,0";

        ShowStays.Of(Table, "--step 1h " + flags).Are("1,at-risk,10,rel 1,rel,15,");
    }

    [Theory]
    [InlineData("id,rel,rel.s,srv,age 1,5,1,9,61 2,7,0,7,48", "'srv':")]
    [InlineData("id,rel,rel.s,srv.s,age 1,5,1,0,61 2,7,0,1,48", "'srv.s':")]
    [InlineData("id,t_rel,d_rel,t_srv,age 1,5,1,9,61 2,7,1,8,48", "'t_srv':")]
    public void Half_of_a_pair_brings_a_warning(string table, string column) =>
        ShowStays.Of(table, "--layout pairs").Warns("Did not read " + column);

    [Theory]
    [InlineData("time,a,b,shift 0,up,up,ok 2,down,up,", "a,up,2,down a,down,0, b,up,2,")]
    [InlineData("time,a,Remarks 0,up,ok 2,down,", "a,up,2,down a,down,0,")]
    public void A_column_of_remarks_is_left_out_with_a_warning(string table, string stays)
    {
        Tool run = ShowStays.Of(table, "--layout columns");

        run.Are(stays);
        run.Warns("left out");
    }

    [Fact]
    public void A_column_with_states_of_its_own_is_read_with_a_warning()
    {
        Tool run = ShowStays.Of("time,a,b,c 0,up,up,idle 2,up,up,idle", "--layout columns");

        run.Are("a,up,2, b,up,2, c,idle,2,");
        run.Warns("No value in 'c'");
    }

    /// <summary>The rows lie at 0 to 300, and only the last shows that c is like the others.</summary>
    [Fact]
    public void A_subject_that_is_long_in_a_state_of_its_own_brings_no_warning()
    {
        string rows = string.Concat(Enumerable.Range(0, 300).Select(time => $"{time},up,up,idle "));

        Tool run = ShowStays.Of($"time,a,b,c {rows}300,up,up,up", "--layout columns");

        run.Are("a,up,300, b,up,300, c,idle,300,up c,up,0,");
        Assert.DoesNotContain("No value in", run.Error);
    }
}
