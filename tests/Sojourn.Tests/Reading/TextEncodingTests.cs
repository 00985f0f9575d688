using System.Text;
using Sojourn.IO;
using Sojourn.IO.Tables;

namespace Sojourn.Tests;

public sealed class TextEncodingTests : IDisposable
{
    private const string RussianState = "простой";

    /// <summary>The encodings that docs/data.md says need no flag.</summary>
    private static readonly Dictionary<string, Encoding> Detected = new()
    {
        ["UTF-8"] = Encoding.UTF8,
        ["UTF-16"] = Encoding.Unicode,
        ["UTF-16, big-endian"] = Encoding.BigEndianUnicode,
        ["UTF-32"] = Encoding.UTF32,
        ["UTF-16 without a mark"] = new UnicodeEncoding(bigEndian: false, byteOrderMark: false),
        ["Windows-1252"] = CodePagesEncodingProvider.Instance.GetEncoding(1252),
    };

    private readonly Scratch scratch = new();

    public static TheoryData<string> DetectedNames => [.. Detected.Keys];

    [Theory]
    [MemberData(nameof(DetectedNames))]
    public void The_encoding_of_a_table_is_detected(string encoding)
    {
        var table = new MemoryStream(Encode(SampleLog.Csv, encoding));

        Assert.Equal(SampleLog.Stays, HistoryReader.FromStream(table).Stays);
    }

    [Theory]
    [MemberData(nameof(DetectedNames))]
    public void The_encoding_of_a_prior_is_detected(string encoding)
    {
        string prior = scratch.Write("p.json", Encode("""{"states": {"arrêt": {"absorbing": true}}}""", encoding));

        Assert.True(PriorFile.Load(prior).States["arrêt"].Absorbing);
    }

    [Fact]
    public void One_name_may_mix_Utf8_and_Western_bytes()
    {
        const byte WesternEAcute = 0xE9;

        Assert.Equal("arrêté", TextEncodings.AsWestern([.. "arrêt"u8, WesternEAcute]));
    }

    [Fact]
    public void Another_code_page_is_asked_for() => Tool.Run("fit", WriteRussianLog()).Fails(1, "line 3", "--encoding");

    [Fact]
    public void Names_in_a_named_code_page_last_through_a_model_that_an_editor_saves_as_Utf16()
    {
        Tool fit = Tool.Succeeds("fit", WriteRussianLog(), "--encoding", "windows-1251", "-o", scratch["m.json"]);
        Assert.Contains(RussianState, fit.Output);

        File.WriteAllText(scratch["m.json"], File.ReadAllText(scratch["m.json"]), Encoding.Unicode);
        Assert.Contains(RussianState, ModelFile.Load(scratch["m.json"]).States);
    }

    public void Dispose() => scratch.Dispose();

    private static byte[] Encode(string text, string encoding) => [.. Detected[encoding].Preamble, .. Detected[encoding].GetBytes(text)];

    private string WriteRussianLog()
    {
        Encoding cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251);
        return scratch.Write("ru.csv", cyrillic.GetBytes(SampleLog.Csv.Replace("arrêt", RussianState)));
    }
}
