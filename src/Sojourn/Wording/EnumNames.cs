using System.Text;

namespace Sojourn.Wording;

/// <summary>The members of an enum as files and flags spell them: ByDuration is "by-duration".</summary>
internal static class EnumNames
{
    public static string Of<T>(T value)
        where T : struct, Enum => Hyphenate(value.ToString());

    /// <summary>The names of all members, in the order of <see cref="Enum.GetValues{TEnum}"/>.</summary>
    public static string[] All<T>()
        where T : struct, Enum => Array.ConvertAll(Enum.GetValues<T>(), Of);

    /// <summary>A PascalCase identifier in lower case, with a hyphen between its words.</summary>
    public static string Hyphenate(string identifier)
    {
        var name = new StringBuilder();
        foreach (char character in identifier)
        {
            if (char.IsUpper(character) && name.Length > 0)
            {
                name.Append('-');
            }

            name.Append(char.ToLowerInvariant(character));
        }

        return name.ToString();
    }
}
