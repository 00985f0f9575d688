using System.Diagnostics;

namespace Sojourn.Tests;

/// <summary>What only a real process shows: its environment and its pipes.</summary>
public class ProcessRunTests
{
    /// <summary>Expected: the same run inside this process. Turkish has a decimal comma, and its own rules for letter case.</summary>
    [Fact]
    public async Task Another_locale_and_NO_COLOR_give_the_same_plain_text()
    {
        const char Escape = '\u001b';
        const string Flags = "--from running --horizon 20 --value stopped=1.5 --first-stay FRESH --level 0.9";
        string[] question = ["time", Files.Example("fleet.csv"), .. Flags.Split(' ')];
        ProcessStartInfo command = Command(question);
        command.Environment["LC_ALL"] = "tr_TR.UTF-8";
        command.Environment["NO_COLOR"] = "1";

        // Both pipes are read at once, or the process could fill one and wait.
        using Process process = Process.Start(command);
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();

        var run = new Tool(process.ExitCode, await output, await error);
        Assert.Equal(Tool.Succeeds(question), run);
        Assert.DoesNotContain(Escape, run.Output + run.Error);
    }

    /// <summary>Two billion paths would take hours.</summary>
    [Fact]
    public async Task A_closed_pipe_ends_the_run_quietly()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not report a closed pipe.");
        string[] question = ["simulate", Files.Example("factory.json"), "--from", "1", "--paths", "2000000000", "--horizon", "100"];
        using Process process = Process.Start(Command(question));
        try
        {
            Assert.Equal("id,time,state", await process.StandardOutput.ReadLineAsync());

            process.StandardOutput.Close();

            Assert.Equal("", await process.StandardError.ReadToEndAsync().WaitAsync(TimeSpan.FromMinutes(2)));
            await process.WaitForExitAsync();
            Assert.Equal(0, process.ExitCode);
        }
        finally
        {
            process.Kill();
        }
    }

    private static ProcessStartInfo Command(string[] args)
    {
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string assembly = Path.Combine(AppContext.BaseDirectory, "Sojourn.Cli.dll");
        return new ProcessStartInfo(dotnet, [assembly, .. args]) { RedirectStandardOutput = true, RedirectStandardError = true };
    }
}
