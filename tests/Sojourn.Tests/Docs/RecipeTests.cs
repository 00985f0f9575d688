using System.Diagnostics;

namespace Sojourn.Tests;

/// <summary>Runs the recipes for other languages. Each is expected to give what the command gives for files of the same rows.</summary>
public sealed class RecipeTests : IDisposable
{
    public const string PageName = "pandas-and-r.md";

    /// <summary>R writes 15 significant digits, and pandas may read the last of 17 wrongly.</summary>
    private const double Tolerance = 1e-12;

    private const string NewPatients =
        "patient,day,state,age,treatment\n007,0,ward,70,new\n007,3,ward,70,new\n008,0,intensive,55,control\n";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Scratch scratch = new();

    [Fact]
    public async Task The_pandas_recipe_scores_new_patients()
    {
        string python = await FindInterpreter("python3", "-c", "import pandas");

        await AssertScores(python, "python", "chances.to_csv('chances.csv', index=False)");
    }

    [Fact]
    public async Task The_R_recipe_scores_new_patients()
    {
        string rscript = await FindInterpreter("Rscript", "--version");

        await AssertScores(rscript, "r", "write.csv(chances, 'chances.csv', row.names = FALSE)");
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>The first program of this name on the path that passes a trial. The test is skipped if there is none.</summary>
    private async Task<string> FindInterpreter(string name, params string[] trial)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The command is put on the path as a shell script.");
        string[] folders = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator);
        foreach (string program in folders.Select(folder => Path.Combine(folder, name)).Where(File.Exists))
        {
            if ((await Run(program, trial)).Exit == 0)
            {
                return program;
            }
        }

        Assert.Skip($"No {name} on the path can run: {string.Join(' ', trial)}");
        return null;
    }

    private async Task AssertScores(string interpreter, string language, string saveAnswer)
    {
        string recipe = new ManualPage($"docs/{PageName}").CodeBlocks.Single(block => block.Language == language).Body;
        Directory.CreateDirectory(scratch["examples"]);
        File.Copy(Files.Example("patients.csv"), scratch["examples/patients.csv"]);
        InstallCommand();

        Tool run = await Run(interpreter, scratch.Write("recipe", $"{recipe}\n{saveAnswer}\n"));

        Assert.True(run.Exit == 0, run.Error);
        List<Row> chances = Files.Read(scratch["chances.csv"]);
        Assert.Equal(["007", "008"], chances.Select(row => row["id"]));
        Assert.All(FromFiles().Zip(chances), pair => Assert.Equal(pair.First.Number("mean"), pair.Second.Number("mean"), Tolerance));
    }

    private List<Row> FromFiles()
    {
        Tool.Succeeds("fit", Files.Example("patients.csv"), "--covariates", "age,treatment", "-o", scratch["direct.json"]);
        return Tool.Csv("reach", scratch["direct.json"], "--new", scratch.Write("new.csv", NewPatients), "--to", "home", "--at", "14");
    }

    private void InstallCommand()
    {
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string assembly = Path.Combine(AppContext.BaseDirectory, "Sojourn.Cli.dll");
        string script = scratch.Write("sojourn", $"#!/bin/sh\nexec '{dotnet}' '{assembly}' \"$@\"\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(script, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }
    }

    private async Task<Tool> Run(string program, params string[] args)
    {
        var start = new ProcessStartInfo(program, args)
        {
            WorkingDirectory = scratch.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = scratch.Folder + Path.PathSeparator + start.Environment["PATH"];

        using Process process = Process.Start(start);
        using var giveUp = new CancellationTokenSource(Patience);
        using CancellationTokenRegistration ending = giveUp.Token.Register(() => process.Kill(entireProcessTree: true));
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return new Tool(process.ExitCode, await output, await error);
    }
}
