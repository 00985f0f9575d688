using Sojourn.IO;
using Sojourn.Wording;

namespace Sojourn.Cli.Flags;

/// <summary>The flag that keeps or leaves out rows: COLUMN=A,B or COLUMN!=A,B.</summary>
internal sealed class WhereFlag
{
    public Flag Flag { get; } = Flag.List("--where", "COLUMN=A,B", "Keep only these rows; != leaves them out. It may be repeated.");

    public RowFilter[] Read(Call call) => Array.ConvertAll(call.Texts(Flag), Parse);

    private RowFilter Parse(string text)
    {
        List<string> sides = EscapedText.Split(text, '=');
        bool excludes = sides[0].EndsWith('!');
        string column = EscapedText.Unescape(excludes ? sides[0][..^1] : sides[0]);
        if (sides.Count != 2 || column.Length == 0)
        {
            throw Flag.Invalid($"{Words.Quote(text)} is not COLUMN=A,B or COLUMN!=A,B. A backslash escapes ',' or '=' inside a name.");
        }

        IEnumerable<string> values = EscapedText.Split(sides[1], ',').Select(EscapedText.Unescape);
        return excludes ? RowFilter.LeaveOut(column, values) : RowFilter.Keep(column, values);
    }
}
