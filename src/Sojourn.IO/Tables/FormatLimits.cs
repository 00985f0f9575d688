using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>The limits that keep a small file from taking much time, memory or disk space. docs/limits.md states them.</summary>
internal static class FormatLimits
{
    /// <summary>How deeply JSON and XML may nest. This is also the limit of .NET's own JSON parser.</summary>
    public const int MaxDepth = 64;

    /// <summary>The size of one JSON value or one XML tag.</summary>
    public const int MaxValueBytes = 1 << 20;

    /// <summary>At up to three bytes for each character, a record stays within what <see cref="DelimitedReader"/> takes as a row.</summary>
    public const int MaxRecordCharacters = 2_000_000;

    /// <summary>Logs shrink to between a fifth and a few hundredths. One byte repeated shrinks to about a thousandth.</summary>
    public const int MaxExpansion = 500;

    /// <summary>Content up to this size is read however well it was compressed, as a bare list of states may be.</summary>
    public const int FreeExpansionBytes = 64 << 20;

    public static bool ExpandsTooFar(double storedBytes, double expandedBytes) =>
        expandedBytes > FreeExpansionBytes && expandedBytes > MaxExpansion * storedBytes;

    public static SojournException TooExpanded() =>
        new(
            ErrorCode.LimitExceeded,
            $"the compressed file grows to more than {MaxExpansion} times its size, which is the limit beyond "
                + $"{FreeExpansionBytes >> 20} MiB. If you trust it, unpack it and give the result."
        );

    public static SojournException TooDeep(string language) =>
        new(ErrorCode.LimitExceeded, $"the {language} is nested more than {MaxDepth} levels deep, which is the limit. Is this a table?");

    public static SojournException TooLong(string what) =>
        new(ErrorCode.LimitExceeded, $"{what} is longer than {MaxValueBytes >> 20} MiB, which is the limit. Export the file without it.");

    public static SojournException RecordTooLong() =>
        new(
            ErrorCode.LimitExceeded,
            $"a record has more than {Words.Count(MaxRecordCharacters, "character")}, which is the limit. Export fewer columns."
        );
}
