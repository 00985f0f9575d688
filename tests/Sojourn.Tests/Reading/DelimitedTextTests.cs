using System.Text;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>Quotes as RFC 4180 defines them, delimiters as R and Excel write them, and code pages.</summary>
public sealed class DelimitedTextTests : IDisposable
{
    private const string Header = "id,time,state,note\n";

    private readonly Scratch scratch = new();

    [Fact]
    public void A_valid_quoted_cell_stays_one_cell_with_a_warning_if_it_looks_like_rows()
    {
        Tool run = ShowStays.Of(scratch, Header + "a,0,up,\"open\na,2,down,x\na,3,up,5\"\na,4,up,y\n");

        Assert.Equal(["a,up,4,"], run.Lines.Skip(1));
        Assert.Contains("line 2 opens a quoted cell whose lines look like rows", run.Error);
    }

    [Fact]
    public void Quotes_that_would_give_a_row_of_the_wrong_width_are_stray()
    {
        Tool run = ShowStays.Of(scratch, "id,time,state,note,more\na,0,up,x,\"open\na,2,down,5\",x\na,4,up,y,z\n");

        Assert.Equal(["a,up,2,down", "a,down,2,up", "a,up,0,"], run.Lines.Skip(1));
        Assert.Contains("ordinary character", run.Error);
    }

    [Theory]
    [InlineData("\"sep=~\"\r\nid~time~state\r\na~0~in use\r\na~3~down\r\n")]
    [InlineData("\"pump\" \"day\" \"status\"\n\"7\" \"a\" 0 \"in use\"\n\"9\" \"a\" 3 \"down\"\n")]
    [InlineData("pump day status\na 0 \"in use\"\na 3 down\n")]
    [InlineData("id\ttime\tstate\n1\ta\t0\tin use\n2\ta\t3\tdown\n")]
    public void Declared_separators_spaces_and_row_names_need_no_flag(string text) =>
        Assert.Equal(["a,in use,3,down", "a,down,0,"], ShowStays.Of(scratch, text).Lines.Skip(1));

    [Fact]
    public void A_single_column_of_two_word_names_is_not_split() =>
        Assert.Equal([",in use,2,in repair", ",in repair,0,"], ShowStays.Of(scratch, "machine state\nin use\nin use\nin repair\n").Lines.Skip(1));

    [Theory]
    [InlineData("開始")]
    [InlineData("アイドル")]
    [InlineData("第1段階")]
    public void Japanese_code_page_932_needs_no_flag(string state)
    {
        Histories histories = HistoryReader.FromFile(Write(state, codePage: 932));

        Assert.Contains(state, histories.States);
        Assert.Contains(histories.Notes, note => note.Text.Contains("code page 932"));
    }

    [Theory]
    [InlineData("新", 932)]
    [InlineData("运行中", 936)]
    [InlineData("정지", 949)]
    [InlineData("運轉中", 950)]
    [InlineData("“работает”", 1251)]
    public void A_code_page_that_cannot_be_told_is_asked_for(string state, int codePage)
    {
        string path = Write(state, codePage);

        Assert.Equal("unknown-encoding", Assert.Throws<SojournException>(() => HistoryReader.FromFile(path)).Code);
        Assert.Contains(state, HistoryReader.FromFile(path, new() { Encoding = $"cp{codePage}" }).States);
    }

    [Theory]
    [InlineData("patient’s home")]
    [InlineData("WON’T FIX")]
    [InlineData("Škoda")]
    [InlineData("Žižkov")]
    [InlineData("“done”")]
    [InlineData("réparé – prêt")]
    public void Western_text_still_needs_no_flag(string state) => Assert.Contains(state, HistoryReader.FromFile(Write(state, 1252)).States);

    public void Dispose() => scratch.Dispose();

    private string Write(string state, int codePage)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage);
        File.WriteAllBytes(scratch["coded.csv"], encoding.GetBytes($"id,time,state\na,0,up\na,3,{state}\n"));
        return scratch["coded.csv"];
    }
}
