using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>Expected values: the same file with its faulty subjects taken out, or its rows mended, by hand.</summary>
public sealed class BadRowTests : IDisposable
{
    private const string Good = "id,state,start,end,x\ng,a,0,4,p\ng,b,4,9,p\n";

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("f,odd,0,2,q\nf,b,x,5,q\n", "a cell that cannot be used")]
    [InlineData("f,odd,0,2,q\nf,b,2,5,q,more\n", "a row with too many cells")]
    [InlineData("f,odd,0,2,q\nf,b,5,3,q\n", "rows that contradict one another")]
    [InlineData("f,odd,0,9,q\nf,b,3,5,q\n", "rows that contradict one another")]
    [InlineData("f,odd,0,2,q\nf,b,2,9e9,q\n", "a stay that is too long")]
    public void A_faulty_subject_leaves_no_trace(string rows, string kind)
    {
        foreach (BadRows policy in (BadRows[])[BadRows.Repair, BadRows.Skip])
        {
            Histories data = Read(Good + rows, new() { BadRows = policy, Step = 1, By = "x" });

            Assert.Equal(Read(Good, new() { Step = 1 }).Counts, data.Counts);
            Assert.Equal(["a", "b"], data.States);
            Assert.Equal(["p"], SemiMarkovModel.Fit(data).Groups);
            Assert.Contains($"1 faulty subject: 1 for {kind}", Assert.Single(data.Notes, note => note.Code == "rows-left-out").Text);
            Assert.Equal([4, 5], data.Rejects.Select(row => row.Place.Line));
        }
    }

    [Fact]
    public void A_reject_has_its_place_its_reason_and_its_cells()
    {
        IReadOnlyList<RejectedRow> rejects = Read(Good + "f,a,0,2,q\nf,b,soon,5,q\n", new() { BadRows = BadRows.Skip }).Rejects;

        Assert.Contains("line 5", rejects[0].Reason);
        Assert.Contains("'soon'", rejects[1].Reason);
        Assert.Equal("f", rejects[1].Place.Subject);
        Assert.Equal(KeyValuePair.Create("start", "soon"), rejects[1].Cells[2]);
        Assert.DoesNotContain(rejects, row => row.WasChanged);
    }

    [Fact]
    public void Repair_trims_an_overlap_and_drops_a_repeat_whatever_the_order_of_rows()
    {
        Histories data = Read("id,state,start,end\n1,b,4,9\n1,a,0,6\n1,b,4,9\n", new() { BadRows = BadRows.Repair });

        Assert.Equal([("a", 4), ("b", 5)], data.Stays.Select(stay => (stay.State, stay.Steps)));
        Assert.Equal([(3, true), (4, false)], data.Rejects.Select(row => (row.Place.Line.Value, row.WasChanged)));
        Assert.Contains(data.Notes, note => note.Text.Contains("trimmed 1 overlap, left out 1 row"));
    }

    [Fact]
    public void Rows_that_are_only_out_of_order_are_no_fault()
    {
        Histories data = Read("id,time,state\n1,6,dead\n1,0,a\n", new() { BadRows = BadRows.Skip, Absorbing = ["dead"] });

        Assert.Empty(data.Rejects);
        Assert.Equal(2, data.Stays.Count());
    }

    [Theory]
    [InlineData("id,time,state\n1,0,a\n1,4,D\n1,6,odd\n1,8,D\n2,0,a\n2,5,D\n")]
    [InlineData("id,time,from,to\n1,4,a,D\n1,6,D,odd\n1,8,odd,D\n2,5,a,D\n")]
    public void A_move_out_of_an_absorbing_state_is_cut_or_its_subject_skipped(string text)
    {
        Histories repaired = Read(text, new() { BadRows = BadRows.Repair, Absorbing = ["d"] });
        Histories skipped = Read(text, new() { BadRows = BadRows.Skip, Absorbing = ["d"] });

        Assert.Equal(["a", "D"], repaired.States);
        Assert.Equal([4, 5], repaired.Stays.Where(stay => stay.State == "a").Select(stay => stay.Steps));
        Assert.Equal(2, repaired.Rejects.Count);
        Assert.Equal(["2"], skipped.Stays.Select(stay => stay.Subject).Distinct());
    }

    [Fact]
    public void Without_ids_only_the_faulty_row_is_left_out()
    {
        Histories data = Read("time,state\n0,a\n3,b\nx,a\n7,a\n", new() { BadRows = BadRows.Skip });

        Assert.Equal([3, 4, 0], data.Stays.Select(stay => stay.Steps));
        Assert.Equal(4, Assert.Single(data.Rejects).Place.Line);
    }

    [Fact]
    public void One_bad_row_among_many_costs_only_its_subject()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 100_000).Select(row => $"s{row % 1000},{row / 1000},{"ab"[row / 1000 % 2]}\n");

        Histories data = Read($"id,time,state\n{string.Concat(rows)}s7,never,a\n", new() { BadRows = BadRows.Skip });

        Assert.Equal(999, data.SubjectCount);
        Assert.Equal(101, data.Rejects.Count);
    }

    [Fact]
    public void Leaving_out_every_row_is_an_error_that_gives_the_first_fault() =>
        ShowStays.Of(scratch, "id,state,start,end\n1,a,5,3\n", "--bad-rows skip").Fails(1, "line 2", "before its start", "No row is left");

    [Fact]
    public void A_series_leaves_out_its_faulty_subjects()
    {
        string path = scratch.Write("series.csv", "id,time,x\n1,0,2.5\n1,1,high\n2,0,3.5\n2,1,4.5\n");

        Series series = SeriesReader.FromFiles([path], new() { Observe = ["x"], BadRows = BadRows.Skip });

        Assert.Equal([2, 3], series.Rejects.Select(row => row.Place.Line));
        Assert.Equal([3.5, 4.5], series.Known(0));
    }

    public void Dispose() => scratch.Dispose();

    private Histories Read(string text, ReadOptions options) => HistoryReader.FromFile(scratch.Write("rows.csv", text), options);
}
