using Sojourn.Wording;

namespace Sojourn.Diagnostics;

/// <summary>Reads a choice as a file or a flag spells it.</summary>
internal static class Choices
{
    public static T Parse<T>(string text)
        where T : struct, Enum
    {
        string[] names = EnumNames.All<T>();
        int index = Array.IndexOf(names, text.ToLowerInvariant());
        if (index < 0)
        {
            throw new SojournException(
                ErrorCode.InvalidValue,
                $"{Words.Quote(text)} is not one of {string.Join(", ", names)}.{Words.Suggest(text, names)}"
            );
        }

        return Enum.GetValues<T>()[index];
    }
}
