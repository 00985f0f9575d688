using System.Text;
using Sojourn.IO;
using Sojourn.IO.Tables;

namespace Sojourn.Tests;

/// <summary>Reads a file that is given as its bytes, through the library alone.</summary>
internal static class FileBytes
{
    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public static Histories Read(byte[] file) => HistoryReader.FromStream(new MemoryStream(file));

    /// <summary>The rows of the table in a file, the header first, each with bars between its cells.</summary>
    public static string[] Rows(string text)
    {
        using var input = Input.Of(new MemoryStream(Utf8(text)), "the stream");
        using var table = Table.Of(input, new ReadOptions(), CancellationToken.None);
        return [.. table.Sample().Select(row => string.Join('|', row.Cells))];
    }

    public static void AssertRefused(byte[] file, string code, params string[] words)
    {
        SojournException error = Assert.Throws<SojournException>(() => Read(file));

        Assert.All(words, word => Assert.Contains(word, error.Message, StringComparison.Ordinal));
        Assert.Equal(code, error.Code);
    }

    public static void AssertNoted(byte[] file, string words) =>
        Assert.Contains(Read(file).Notes, note => note.Text.Contains(words, StringComparison.Ordinal));
}
