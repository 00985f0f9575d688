namespace Sojourn.IO.Tables;

/// <summary>The checksum of zip archives, which .NET's reader reports but does not verify.</summary>
internal static class Crc32
{
    /// <summary>The generator polynomial of ISO 3309, with its bits reversed.</summary>
    private const uint Polynomial = 0xEDB88320;

    private static readonly uint[] Remainders = [.. Enumerable.Range(0, 256).Select(RemainderOf)];

    /// <summary>The checksum of earlier bytes and these together. That of no bytes is 0.</summary>
    public static uint Append(uint checksum, ReadOnlySpan<byte> bytes)
    {
        uint[] remainders = Remainders;
        uint remainder = ~checksum;
        foreach (byte next in bytes)
        {
            remainder = remainders[(byte)(remainder ^ next)] ^ (remainder >> 8);
        }

        return ~remainder;
    }

    private static uint RemainderOf(int value)
    {
        uint remainder = (uint)value;
        for (int bit = 0; bit < 8; bit++)
        {
            remainder = (remainder & 1) == 0 ? remainder >> 1 : (remainder >> 1) ^ Polynomial;
        }

        return remainder;
    }
}
