using System.Text;

namespace Sojourn.IO;

/// <summary>Choices as files and flags spell them: ByDuration is "by-duration".</summary>
internal static class EnumNames
{
    public static string Of<T>(T value)
        where T : struct, Enum
    {
        var name = new StringBuilder();
        foreach (char c in value.ToString())
        {
            name.Append(char.IsUpper(c) && name.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(c));
        }

        return name.ToString();
    }

    public static string[] All<T>()
        where T : struct, Enum => Array.ConvertAll(Enum.GetValues<T>(), Of);

    public static T Parse<T>(string text)
        where T : struct, Enum =>
        Array.IndexOf(All<T>(), text.ToLowerInvariant()) is >= 0 and int index
            ? Enum.GetValues<T>()[index]
            : throw new SojournException(
                $"{Words.Quote(text)} is not one of {string.Join(", ", All<T>())}.{Words.Suggest(text, All<T>())}"
            );
}
