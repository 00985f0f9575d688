using System.Xml.Linq;

namespace Sojourn.Tests;

/// <summary>The report and the charts, as text.</summary>
public sealed class ReportTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void What_needs_the_rows_is_left_out_for_a_saved_model()
    {
        Tool.Succeeds("fit", Files.Example("patients.csv"), "-o", scratch["m.json"]);

        AssertLeavesOutRows(Tool.Succeeds("report", scratch["m.json"], "-o", "-").Output);
        Tool.Run("check", scratch["m.json"]).Fails(Tool.BadInput, "rows of data");
    }

    [Theory]
    [InlineData("factory.json")]
    [InlineData("tiny-prior.json")]
    public void What_needs_the_rows_is_left_out_for_a_known_process_and_a_prior(string name) =>
        AssertLeavesOutRows(Tool.Succeeds("report", Files.Case(name), "-o", "-").Output);

    [Theory]
    [InlineData("id,time,state\na,0,up\n")]
    [InlineData("id,time,state\na,0,up\na,3,down\n")]
    [InlineData("state,duration,next\nup,3,down\nup,4,\ndown,1,up\n")]
    [InlineData("state,steps,next,count\nup,3,down,5\ndown,1,up,4\n")]
    public void Next_to_no_data_still_gives_a_page(string table)
    {
        string page = Tool.Succeeds("report", scratch.Write("d.csv", table), "-o", "-").Output;

        Assert.DoesNotContain("NaN", page);
    }

    /// <summary>Expected: every stay lasts three days, which are 4,320 minutes or 72 hours.</summary>
    [Fact]
    public void A_long_time_is_told_in_a_longer_unit()
    {
        string stays = string.Concat(Enumerable.Range(0, 30).Select(id => $"{id},2024-01-01,open\n{id},2024-01-04,shut\n"));
        string data = scratch.Write("a.csv", "id,time,state\n" + stays);

        string page = Tool.Succeeds("report", data, "--step", "720min", "--draws", "8", "-o", "-").Output;

        Assert.Contains("end within 3 days", page);
    }

    [Fact]
    public void A_report_is_never_named_as_another_kind_of_file() =>
        Tool.Run("report", Files.Case("tiny.csv"), "-o", scratch["report.pdf"]).Fails(Tool.BadUsage, ".html");

    [Theory]
    [InlineData("forecast")]
    [InlineData("census")]
    [InlineData("reach", "--to", AwkwardData.MarkupName)]
    public void A_chart_is_well_formed_and_names_the_states_literally(params string[] question)
    {
        Tool.Succeeds([.. question, scratch.Write("fleet.csv", AwkwardData.Fleet()), "--draws", "50", "-o", scratch["chart.svg"]]);

        IEnumerable<XElement> elements = XDocument.Load(scratch["chart.svg"]).Descendants();
        string[] texts = [.. elements.Where(element => element.Name.LocalName == "text").Select(text => text.Value)];
        Assert.Contains("days ahead", texts);
        Assert.Contains(texts, text => text.Contains(AwkwardData.MarkupName));
    }

    [Fact]
    public void An_answer_that_has_no_chart_says_so() =>
        Tool.Run("longrun", Files.Example("fleet.csv"), "-o", scratch["chart.svg"]).Fails(Tool.BadUsage, "no chart");

    public void Dispose() => scratch.Dispose();

    private static void AssertLeavesOutRows(string page)
    {
        Assert.Contains("id=\"forecast\"", page);
        Assert.DoesNotMatch("id=\"check\"|id=\"histories\"|NaN", page);
    }
}
