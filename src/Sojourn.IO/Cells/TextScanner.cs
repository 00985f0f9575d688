using System.Text;

namespace Sojourn.IO.Cells;

/// <summary>Takes numbers, words and marks from the start of a cell's text.</summary>
internal ref struct TextScanner(ReadOnlySpan<byte> text)
{
    /// <summary>A compact date has this many digits, and a compact time may follow it directly.</summary>
    private const int MaxDigits = 8;

    /// <summary>What has not been taken yet.</summary>
    public ReadOnlySpan<byte> Rest { get; private set; } = text;

    public readonly bool IsAtEnd => Rest.IsEmpty;

    public Digits TakeDigits(int maxDigits = MaxDigits)
    {
        ReadOnlySpan<byte> rest = Rest;
        int value = 0;
        int length = 0;
        while (length < rest.Length && length < maxDigits && char.IsAsciiDigit((char)rest[length]))
        {
            value = (value * 10) + (rest[length] - '0');
            length++;
        }

        Rest = rest[length..];
        return new Digits(value, length);
    }

    public bool TryTakeDigit(out int digit)
    {
        if (IsAtEnd || !char.IsAsciiDigit((char)Rest[0]))
        {
            digit = 0;
            return false;
        }

        digit = Rest[0] - '0';
        Rest = Rest[1..];
        return true;
    }

    /// <summary>Takes the letters that come next, of which there may be none.</summary>
    public ReadOnlySpan<byte> TakeWord()
    {
        ReadOnlySpan<byte> rest = Rest;
        int length = 0;
        while (length < rest.Length && char.IsAsciiLetter((char)rest[length]))
        {
            length++;
        }

        Rest = rest[length..];
        return rest[..length];
    }

    /// <summary>Takes a mark if it comes next.</summary>
    public bool TryTake(char mark)
    {
        if (IsAtEnd || Rest[0] != mark)
        {
            return false;
        }

        Rest = Rest[1..];
        return true;
    }

    /// <summary>Takes some text if it comes next, whatever the case of its letters.</summary>
    public bool TryTake(scoped ReadOnlySpan<byte> expected)
    {
        bool isNext = Rest.StartsWith(expected)
            || (Rest.Length >= expected.Length && Ascii.EqualsIgnoreCase(Rest[..expected.Length], expected));
        if (isNext)
        {
            Rest = Rest[expected.Length..];
        }

        return isNext;
    }

    /// <summary>Passes any run of these marks.</summary>
    public void Skip(ReadOnlySpan<byte> marks) => Rest = Rest.TrimStart(marks);
}
