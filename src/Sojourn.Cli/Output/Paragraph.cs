using System.Text;

namespace Sojourn.Cli.Output;

/// <summary>Breaks text into lines for a terminal.</summary>
internal static class Paragraph
{
    private const int MaxLineLength = 110;

    /// <summary>The text after a lead, in lines of which all but the first are indented.</summary>
    public static string Wrap(string lead, string text, int indent)
    {
        var wrapped = new StringBuilder();
        string line = lead;
        foreach (string word in text.Split(' '))
        {
            if (line.Length + word.Length > MaxLineLength)
            {
                wrapped.Append(line.TrimEnd()).Append('\n');
                line = new string(' ', indent);
            }

            line += word + " ";
        }

        return wrapped.Append(line.TrimEnd()).Append('\n').ToString();
    }
}
