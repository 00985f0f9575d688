using System.Text;
using Sojourn.IO;
using static Sojourn.Tests.FileBytes;

namespace Sojourn.Tests;

/// <summary>Event logs in the XML format of IEEE 1849.</summary>
public sealed class XesTests
{
    private const string Event = """<event><string key="concept:name" value="a"/><int key="time:timestamp" value="1"/></event>""";

    [Theory]
    [InlineData("utf-8", "UTF-8")]
    [InlineData("utf-16", "UTF-16")]
    [InlineData("utf-16", "UTF-8")]
    [InlineData("utf-8", "utf-16")]
    [InlineData("latin1", "ISO-8859-1")]
    public void A_log_gives_its_stays_in_any_encoding(string actual, string declared)
    {
        var encoding = Encoding.GetEncoding(actual);
        string text = SampleFormats.XesText.Replace("UTF-8", declared, StringComparison.Ordinal);

        Assert.Equal(SampleLog.Stays, Read([.. encoding.Preamble, .. encoding.GetBytes(text)]).Stays);
    }

    [Fact]
    public void Attributes_of_a_trace_are_columns_wherever_they_stand_and_missing_ones_are_empty()
    {
        const string Log = """
            <log>
              <global scope="event"><int key="n" value="0"/></global>
              <trace><string key="concept:name" value="x"/><event><int key="n" value="1"/></event><event/></trace>
              <trace><event><int key="m" value="2"/></event><string key="concept:name" value="y"/><int key="age" value="3"/></trace>
            </log>
            """;

        Assert.Equal(["case:concept:name|n|m|case:age", "x|1||", "x|||", "y||2|3"], Rows(Log));
    }

    [Fact]
    public void Traces_without_names_are_numbered()
    {
        byte[] log = Utf8($"<log><trace>{Event}</trace><trace>{Event}</trace></log>");

        Assert.Equal(["1", "2"], Read(log).Stays.Select(stay => stay.Subject));
    }

    [Fact]
    public void Traces_with_one_name_bring_a_note()
    {
        const string Trace = $"""<trace><string key="concept:name" value="x"/>{Event}</trace>""";

        AssertNoted(Utf8($"<log>{Trace}{Trace}</log>"), "same name");
    }

    [Fact]
    public void An_entity_is_not_expanded()
    {
        const string Log = """<!DOCTYPE log [<!ENTITY e "up">]><log><trace><event><string key="a" value="&e;"/></event></trace></log>""";

        AssertRefused(Utf8(Log), "unreadable-file", "entity");
    }

    [Fact]
    public void A_log_that_is_cut_anywhere_is_refused()
    {
        byte[] file = SampleFormats.Xes;
        for (int length = 0; length < file.Length; length++)
        {
            Assert.Throws<SojournException>(() => Read(file[..length]));
        }
    }

    [Fact]
    public void Deep_nesting_is_refused() =>
        AssertRefused(Utf8("<log><a/>" + string.Concat(Enumerable.Repeat("<a>", 1000))), "limit-exceeded", "64 levels");

    [Fact]
    public void A_long_value_is_refused() => AssertRefused(Utf8("<log><a b=\"" + new string('x', 2 << 20)), "limit-exceeded", "1 MiB");

    /// <summary>The number of cases is that in the description of the data set.</summary>
    [Fact]
    public void The_public_help_desk_log_has_all_its_cases()
    {
        Histories log = HistoryReader.FromFile(Files.Shared("data/helpdesk.xes.gz"));

        Assert.Equal(4580, log.Stays.Select(stay => stay.Subject).Distinct().Count());
    }
}
