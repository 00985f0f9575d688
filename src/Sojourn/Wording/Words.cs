using System.Globalization;
using System.Text;

namespace Sojourn.Wording;

/// <summary>Numbers and users' names as they appear in messages, the same in every locale.</summary>
internal static class Words
{
    private const int LongestQuote = 80;

    public static string Number(double value) => value.ToString("G12", CultureInfo.InvariantCulture);

    /// <summary>Three significant digits, with thousands grouped.</summary>
    public static string Rounded(double value)
    {
        double size = Math.Abs(value);
        string format =
            size is >= 1e12 or (> 0 and < 1e-4) ? "0.##e0"
            : size >= 100 ? "N0"
            : "G3";
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    public static string Percent(double share) =>
        share is > 0 and < 0.005 ? "<1%"
        : share is < 1 - 1e-9 and >= 0.995 ? ">99%"
        : (100 * share).ToString("F0", CultureInfo.InvariantCulture) + "%";

    /// <summary>"1 stay", "2,526 stays".</summary>
    public static string Count(double count, string noun) =>
        count.ToString("#,0.##", CultureInfo.InvariantCulture) + " " + noun + (count == 1 ? "" : "s");

    public static string Quote(string text) => "'" + Printable(text.Length > LongestQuote ? text[..LongestQuote] + "…" : text) + "'";

    /// <summary>The first few names, quoted.</summary>
    public static string List(IEnumerable<string> names, int most = 12)
    {
        List<string> all = [.. names];
        string shown = string.Join(", ", all.Take(most).Select(Quote));
        return all.Count > most ? $"{shown} and {Rounded(all.Count - most)} more" : shown;
    }

    /// <summary>Spells out the characters that a terminal would obey or that reorder the text around them.</summary>
    public static string Printable(string text)
    {
        StringBuilder? safe = null;
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            if (char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069'))
            {
                safe ??= new StringBuilder(text, 0, i, text.Length + 8);
                safe.Append(
                    c switch
                    {
                        '\n' => "\\n",
                        '\r' => "\\r",
                        '\t' => "\\t",
                        _ => $"\\u{(int)c:x4}",
                    }
                );
            }
            else
            {
                safe?.Append(c);
            }
        }

        return safe?.ToString() ?? text;
    }

    /// <summary>" Did you mean 'x'?" where one of the names is close to the text, else nothing.</summary>
    public static string Suggest(string text, IEnumerable<string> names)
    {
        string? nearest = null;
        int least = 1 + (text.Length <= 2 ? 0 : Math.Max(1, Math.Min(3, text.Length / 3)));
        foreach (string name in names)
        {
            if (Math.Abs(name.Length - text.Length) < least && text.Length <= LongestQuote && Distance(text, name) is int d && d < least)
            {
                (nearest, least) = (name, d);
            }
        }

        return nearest is null ? "" : $" Did you mean {Quote(nearest)}?";
    }

    /// <summary>Edit distance without regard to case, a swap of neighbours counting once.</summary>
    private static int Distance(string a, string b)
    {
        (a, b) = (a.ToUpperInvariant(), b.ToUpperInvariant());
        var d = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                d[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(Math.Min(d[i - 1, j], d[i, j - 1]) + 1, d[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    d[i, j] = Math.Min(d[i, j], d[i - 2, j - 2] + 1);
                }
            }
        }

        return d[a.Length, b.Length];
    }
}
