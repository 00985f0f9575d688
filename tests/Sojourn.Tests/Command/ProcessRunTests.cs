using System.Diagnostics;

namespace Sojourn.Tests;

/// <summary>What only a real process shows: its environment and its pipes.</summary>
public class ProcessRunTests
{
    [Fact]
    public async Task Another_locale_and_NO_COLOR_give_the_same_plain_text()
    {
        string[] question =
        [
            "time",
            Files.Example("fleet.csv"),
            "--from",
            "running",
            "--horizon",
            "20",
            "--value",
            "stopped=1.5",
            "--first-stay",
            "FRESH",
            "--level",
            "0.9",
        ];
        using Process process = Start(question, ("LC_ALL", "tr_TR.UTF-8"), ("NO_COLOR", "1"));
        (Task<string> output, Task<string> error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.Equal(Tool.Succeeds(question), new Tool(process.ExitCode, await output, await error));
        Assert.DoesNotContain('\u001b', await output + await error);
    }

    /// <summary>Two billion paths would take hours.</summary>
    [Fact]
    public async Task A_closed_pipe_ends_the_run_quietly()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not report a closed pipe.");
        using Process process = Start([
            "simulate",
            Files.Example("factory.json"),
            "--from",
            "1",
            "--paths",
            "2000000000",
            "--horizon",
            "100",
        ]);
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

    private static Process Start(string[] args, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "Sojourn.Cli.dll"), .. args]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        return Process.Start(start);
    }
}
