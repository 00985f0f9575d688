namespace Sojourn.IO.Tables;

/// <summary>Tells whether the process was given a standard input.</summary>
internal static class StandardInput
{
    private const string LinuxDescription = "/proc/self/fdinfo/0";
    private const string FlagsKey = "flags:";

    /// <summary>O_CLOEXEC, which no inherited descriptor has.</summary>
    private const int CloseOnExec = 0x80000;

    /// <summary>Where it was closed, the runtime has taken its number for a pipe of its own, and reading that would never end.</summary>
    public static bool IsClosed()
    {
        if (!OperatingSystem.IsLinux() || !File.Exists(LinuxDescription))
        {
            return false;
        }

        string? flags = File.ReadLines(LinuxDescription).FirstOrDefault(line => line.StartsWith(FlagsKey, StringComparison.Ordinal));
        return flags is not null && (Convert.ToInt32(flags[FlagsKey.Length..].Trim(), fromBase: 8) & CloseOnExec) != 0;
    }
}
