using System.Text;
using CsCheck;
using Sojourn.IO.Tables;

namespace Sojourn.Tests;

public sealed class DelimitedReaderTests
{
    /// <summary>So small that most rows need the buffer to be refilled or to grow.</summary>
    private const int BufferBytes = 16;

    /// <summary>Reading trims a cell, so each begins and ends with a letter.</summary>
    private static readonly Gen<string> Cells = Gen.String[Gen.Char["ab,\"\n é"], 0, 40].Select(text => $"x{text}y");

    [Fact]
    public void Well_formed_Csv_splits_as_it_was_written_and_as_Sep_reads_it()
    {
        Gen<string[][]> tables = Cells.Array[3].Array[1, 20];
        tables.ForAll(300, rows =>
        {
            string text = "a,b,c\r\n" + string.Concat(rows.Select(ToLine));

            Assert.Equal(rows, Files.Parse(text).Select(row => new[] { row["a"], row["b"], row["c"] }));
            Assert.Equal(rows, Split(text).Skip(1));
        });
    }

    /// <summary>Writes a row as RFC 4180 says.</summary>
    private static string ToLine(string[] cells) => string.Join(',', cells.Select(Escape)) + "\r\n";

    private static string Escape(string cell) => cell.AsSpan().ContainsAny(",\"\n") ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;

    private static List<string[]> Split(string text)
    {
        using var reader = new DelimitedReader(new MemoryStream(Encoding.UTF8.GetBytes(text)), (byte)',', BufferBytes);
        List<string[]> rows = [];
        while (reader.Next())
        {
            rows.Add(reader.Texts());
        }

        return rows;
    }
}
