using System.Text;
using Sojourn.IO.Tables;
using static Sojourn.Tests.FileBytes;

namespace Sojourn.Tests;

/// <summary>JSON arrays and JSON Lines as tables.</summary>
public sealed class JsonTableTests
{
    [Theory]
    [InlineData(SampleFormats.JsonText, "utf-8")]
    [InlineData(SampleFormats.JsonText, "utf-16")]
    [InlineData(SampleFormats.JsonLinesText, "utf-8")]
    [InlineData(SampleFormats.JsonLinesText, "utf-16BE")]
    [InlineData(SampleFormats.JsonLinesText, "latin1")]
    public void Json_gives_its_stays_in_any_encoding_and_gzipped(string text, string encodingName)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        byte[] file = [.. encoding.Preamble, .. encoding.GetBytes(text)];

        Assert.Equal(SampleLog.Stays, Read(file).Stays);
        Assert.Equal(SampleLog.Stays, Read(Archives.Gzip(file)).Stays);
    }

    [Theory]
    [InlineData("""[{"a":1},{"b":"x"}]""")]
    [InlineData("""[{"a":1,"b":null,},{"a":NaN,"b":"x"},]""")]
    [InlineData("""[{"a":1}][][{"b":"x"}]""")]
    [InlineData("{\"a\":1},\n{\"b\":\"x\"}")]
    [InlineData("{\n \"a\": 1\n}\n\n{\n \"b\": \"\\u0078\"\n}\n")]
    [InlineData("\u001E{\"a\":1}\n\u001E{\"b\":\"x\"}\n")]
    [InlineData("{\"a\":1}\r\n\uFEFF{\"b\":\"x\"}\r\n")]
    [InlineData("```json\n[{\"a\":1}, /* two */ {\"b\":\"x\"}]\n```\n")]
    public void Keys_may_differ_however_the_records_are_joined(string text) => Assert.Equal(["a|b", "1|", "|x"], Rows(text));

    [Fact]
    public void A_key_may_first_appear_long_after_the_start()
    {
        string text = string.Concat(Enumerable.Repeat("{\"a\":1}\n", 50_000)) + "{\"late\":2}";

        Assert.Equal("a|late", Rows(text)[0]);
    }

    [Theory]
    [InlineData("""{"format":1,"states":["a"]}""", true)]
    [InlineData("""{"absorbing":[],"format":1}""", true)]
    [InlineData("""// A prior.""" + "\n" + """{"states":{"a":{}}}""", true)]
    [InlineData("""{states: 1}""", true)]
    [InlineData("""{"id":1,"time":0,"states":"a"}""", false)]
    [InlineData("""{"format":1,"state":"a"} {"format":1,"state":"b"}""", false)]
    public void Models_and_priors_are_told_from_data(string text, bool isOwn)
    {
        using var input = Input.Of(new MemoryStream(Utf8(text)), "the stream");

        Assert.Equal(isOwn ? InputKind.Json : InputKind.JsonRecords, input.Kind);
    }

    [Theory]
    [InlineData("""{"status":"ok","issues":[{"id":1,"time":0,"state":"a"}]}""", "not-a-table", "jq -c '.issues[]'")]
    [InlineData("""{"id":{"0":1},"time":{"0":0},"state":{"0":"a"}}""", "not-a-table", "orient='records'")]
    [InlineData("""[{"id":1,"time":0,"state":{"name":"a"}}]""", "not-a-table", ".state.name")]
    [InlineData("""[{"id":1,"time":0,"state":"a"},{"id":1,"time":1,"state":["b"]}]""", "not-a-table", "'state'")]
    [InlineData("""[{"key":"A-1","fields":{"status":"a"}}]""", "missing-column", "'fields'")]
    [InlineData("""[[{"state":"on"}]]""", "not-a-table", "'.[][]'")]
    [InlineData("""[["id","time","state"],[1,0,"a"]]""", "not-a-table", ".[0]")]
    public void Nested_Json_is_refused_with_a_way_to_flatten_it(string text, string code, string words) =>
        AssertRefused(Utf8(text), code, "nested JSON", "jq", words);

    [Fact]
    public void A_list_of_objects_that_is_passed_over_brings_a_note() =>
        AssertNoted(Utf8("""[{"id":1,"time":0,"state":"a","history":[{"time":1}]}]"""), "'history'");

    [Fact]
    public void An_array_that_is_cut_anywhere_is_refused()
    {
        byte[] file = SampleFormats.Json;
        for (int length = 0; length < file.Length; length++)
        {
            Assert.Throws<SojournException>(() => Read(file[..length]));
        }
    }

    [Fact]
    public void A_fault_of_syntax_has_its_line() => AssertRefused(Utf8("{\"a\":1}\n\n{\"a\":None}\n"), "invalid-json", "line 3", "None");

    [Fact]
    public void A_faulty_value_has_the_number_of_its_record() =>
        AssertRefused(Utf8("""[{"id":1,"time":0,"state":"a"},{"id":1,"time":"x","state":"b"}]"""), "invalid-value", "record 2");

    [Fact]
    public void Deep_nesting_is_refused() => AssertRefused(Utf8("[{\"a\":" + new string('[', 100_000)), "limit-exceeded", "64 levels");

    [Fact]
    public void A_long_value_is_refused() => AssertRefused(Utf8("[{\"a\":\"" + new string('x', 2 << 20)), "limit-exceeded", "1 MiB");
}
