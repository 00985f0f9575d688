using System.Text;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>Reads the lines of a table through the library, without a file.</summary>
internal static class CsvLines
{
    public static Histories Read(string[] lines, ReadOptions options = null)
    {
        byte[] text = Encoding.UTF8.GetBytes(string.Join('\n', lines));
        return HistoryReader.FromStream(new MemoryStream(text), options);
    }
}
