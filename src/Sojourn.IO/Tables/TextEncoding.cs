using System.Text;

namespace Sojourn.IO.Tables;

/// <summary>How to get UTF-8 from a text file. The default value passes its bytes on as they are.</summary>
/// <param name="Source">The encoding to convert from, or null for none.</param>
/// <param name="MarkLength">The bytes of the byte-order mark, which are skipped.</param>
internal readonly record struct TextEncoding(Encoding? Source, int MarkLength = 0);
