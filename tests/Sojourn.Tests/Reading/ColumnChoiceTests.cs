using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>Less usual names, row numbers and lifecycle columns. The stays are worked out by hand from each table.</summary>
public sealed class ColumnChoiceTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("Issue_key,Updated,Status")]
    [InlineData("number,sys_updated_on,incident_state")]
    [InlineData("entity_id,last_changed,state")]
    [InlineData("serial_number,date,failure")]
    [InlineData("encounter,created,ward")]
    [InlineData("loan_number,period,states")]
    [InlineData("id,time,lifecycle")]
    public void Less_usual_names_are_found(string header) =>
        ShowStays.Of($"{header} a,0,up b,1,up a,3,down").Are("a,up,3,down a,down,0, b,up,0,");

    [Theory]
    [InlineData("id,state,duration,created a,up,3,7 a,down,0,8")]
    [InlineData("id,state,start,updated a,up,0,7 a,down,3,8")]
    [InlineData("id,state,time,old_value,new_value a,up,0,x,y a,down,3,y,z")]
    [InlineData(",id,time,state 1,a,0,up 2,a,3,down")]
    public void Less_usual_names_do_not_compete_with_usual_ones(string table) => ShowStays.Of(table).Are("a,up,3,down a,down,0,");

    [Fact]
    public void A_changelog_of_several_fields_asks_for_a_filter() =>
        ShowStays.Of("key,created,field,fromString,toString a,1,status,new,open b,2,priority,low,high").Warns("--where");

    [Theory]
    [InlineData("id,machine,time,state 1,m,0,up 2,m,3,down 3,n,1,up")]
    [InlineData("event_id,order_id,time,state x,m,0,up k,m,3,down z,n,1,up")]
    [InlineData("id,machine,state,start,end 1,m,up,0,3 2,m,down,3,3 3,n,up,1,1")]
    public void A_row_number_is_passed_over(string table)
    {
        Tool run = ShowStays.Of(table);

        run.Are("m,up,3,down m,down,0, n,up,0,");
        Assert.Contains("row number", run.Error);
    }

    [Theory]
    [InlineData("id,time,state 1,0,up 2,3,down 3,5,up")]
    [InlineData("patient_id,unit,time,state 1,a,0,up 2,a,3,down 3,a,5,up")]
    public void One_row_for_each_subject_brings_a_warning(string table) => ShowStays.Of(table).Warns("one row");

    [Fact]
    public void An_id_that_recurs_only_in_another_file_is_kept()
    {
        string first = scratch.Write("a.csv", ShowStays.Text("id,user,time,state 1,u,0,up 2,u,1,down 3,u,2,up"));
        string second = scratch.Write("b.csv", ShowStays.Text("id,user,time,state 1,u,5,down"));

        Assert.Equal(3, HistoryReader.FromFiles([first, second]).SubjectCount);
    }

    [Fact]
    public void New_rows_keep_the_id_that_was_chosen()
    {
        string first = scratch.Write("a.csv", ShowStays.Text("id,machine,time,state 1,m,0,up 2,m,1,down 3,m,2,up"));
        string second = scratch.Write("b.csv", ShowStays.Text("id,machine,time,state 4,m,5,down"));

        Assert.Equal(1, HistoryReader.FromFiles([second], continuing: HistoryReader.FromFile(first)).SubjectCount);
    }

    [Theory]
    [InlineData("lifecycle:transition", "")]
    [InlineData("kind", "--lifecycle kind")]
    public void An_activity_is_entered_at_its_start_or_else_at_its_completion(string column, string flags)
    {
        string rows = "1,0,a,START 1,2,x,schedule 1,3,b,complete 1,4,a,complete 1,6,c,start 1,9,c,suspend";

        ShowStays.Of($"case,time,activity,{column} {rows}", flags).Are("1,a,3,b 1,b,3,c 1,c,3,");
    }

    [Fact]
    public void A_lifecycle_that_holds_other_words_is_not_read_as_one() =>
        ShowStays.Of("id,time,activity,lifecycle 1,0,a,start 1,2,b,lead 1,5,c,customer").Are("1,a,2,b 1,b,3,c 1,c,0,");

    [Fact]
    public void A_log_of_completions_reads_as_without_the_column()
    {
        const string Log = "id,time,activity,lifecycle 1,0,a,complete 1,2,b,complete 1,5,b,complete";

        Assert.Equal(ShowStays.Of(Log, "--lifecycle ''"), ShowStays.Of(Log));
    }

    [Fact]
    public void A_status_of_start_and_complete_beside_an_activity_brings_a_warning() =>
        ShowStays.Of("id,time,activity,status 1,0,a,start 1,2,a,complete").Warns("--lifecycle");

    public void Dispose() => scratch.Dispose();
}
