using System.Globalization;

namespace Sojourn.Cli.Output;

/// <summary>Writes a number so that it reads back exactly, in any culture and without making a string.</summary>
internal static class ExactNumber
{
    /// <summary>A double takes at most 24 characters.</summary>
    private const int MaxLength = 32;

    public static void Write(TextWriter writer, double number, string infinity)
    {
        if (double.IsPositiveInfinity(number))
        {
            writer.Write(infinity);
            return;
        }

        // Adding zero turns −0 into 0.
        Span<char> digits = stackalloc char[MaxLength];
        (number + 0.0).TryFormat(digits, out int length, "R", CultureInfo.InvariantCulture);
        writer.Write(digits[..length]);
    }
}
