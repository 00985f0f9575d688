using System.Text;

namespace Sojourn.Wording;

/// <summary>Choices as files and flags spell them: ByDuration is "by-duration".</summary>
internal static class EnumNames
{
    public static string Of<T>(T value)
        where T : struct, Enum => Hyphenate(value.ToString());

    public static string Hyphenate(string identifier)
    {
        var name = new StringBuilder();
        foreach (char c in identifier)
        {
            name.Append(char.IsUpper(c) && name.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(c));
        }

        return name.ToString();
    }

    public static string[] All<T>()
        where T : struct, Enum => Array.ConvertAll(Enum.GetValues<T>(), Of);
}
