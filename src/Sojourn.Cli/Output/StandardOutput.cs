using Microsoft.Win32.SafeHandles;

namespace Sojourn.Cli.Output;

/// <summary>Standard output as a stream that fails once its pipe is closed.</summary>
internal static class StandardOutput
{
    private const int FileDescriptor = 1;

    /// <summary>EPIPE, which the runtime reports as the HResult.</summary>
    private const int BrokenPipe = 32;

    /// <summary>The console's own stream hides a closed pipe, and would let a long run go on with nobody reading.</summary>
    public static Stream Open()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
        {
            return Console.OpenStandardOutput();
        }

        // A file is left to the console's stream, which keeps the offset that the shell shares with it.
        var direct = new FileStream(new SafeFileHandle(FileDescriptor, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        bool isFile = direct.CanSeek;
        return isFile ? Console.OpenStandardOutput() : direct;
    }

    public static bool WasClosed(IOException error) => error.HResult == BrokenPipe;
}
