using Microsoft.Win32.SafeHandles;

namespace Sojourn.Cli.Output;

internal static class StandardOutput
{
    private const int BrokenPipe = 32;

    /// <summary>Standard output. The console's own stream hides a closed pipe, and would let a long run go on for nobody.</summary>
    public static Stream Open()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
        {
            return Console.OpenStandardOutput();
        }

        // A file is left to the console's stream, which keeps the offset that the shell shares with it.
        var direct = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return direct.CanSeek ? Console.OpenStandardOutput() : direct;
    }

    public static bool WasClosed(IOException error) => error.HResult == BrokenPipe;
}
