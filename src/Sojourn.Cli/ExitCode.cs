namespace Sojourn.Cli;

/// <summary>What the process returns.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int BadInput = 1;
    public const int BadUsage = 2;

    /// <summary>128 plus the number of SIGINT, as shells report a process that Ctrl-C ended.</summary>
    public const int Interrupted = 130;
}
