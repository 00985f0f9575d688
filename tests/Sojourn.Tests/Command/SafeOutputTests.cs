using System.Diagnostics;

namespace Sojourn.Tests;

/// <summary>Writing a result damages no other file. Expected: what a shell's own redirection would leave.</summary>
public sealed class SafeOutputTests : IDisposable
{
    private const string Log = "id,time,state\na,0,up\na,2,down\na,5,up\na,6,up\n";
    private const string ShowStays = "sojourn show log.csv --table stays --format csv";

    private readonly Scratch scratch = new();

    public SafeOutputTests()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "These tests use links, pipes and devices as Linux has them.");
        scratch.Write("log.csv", Log);
    }

    private string Stays => Tool.Succeeds("show", scratch["log.csv"], "--table", "stays", "--format", "csv").Output;

    [Fact]
    public void An_input_is_not_overwritten_through_a_linked_folder()
    {
        Directory.CreateDirectory(scratch["deep"]);
        Directory.CreateSymbolicLink(scratch["deep/up"], "..");

        Tool.Run("fit", scratch["log.csv"], "-o", scratch["deep/up/log.csv"]).Fails(Tool.BadUsage, "would overwrite an input");
        Tool.Run("fit", scratch["log.csv"], scratch["deep/up/log.csv"]).Fails(Tool.BadInput, "given twice");
        Assert.Equal(Log, File.ReadAllText(scratch["log.csv"]));
    }

    [Fact]
    public async Task The_file_behind_standard_input_is_not_overwritten()
    {
        (await Shell("sojourn fit - -o log.csv < log.csv")).Fails(Tool.BadUsage, "would overwrite an input");
        Assert.Equal(Log, File.ReadAllText(scratch["log.csv"]));
    }

    [Theory]
    [InlineData("-o /dev/stdout >> out")]
    [InlineData("-o /dev/fd/3 3>> out")]
    public async Task A_log_that_is_added_to_keeps_its_start(string redirection)
    {
        scratch.Write("out", "earlier\n");

        await Shell($"{ShowStays} {redirection}");

        Assert.Equal("earlier\n" + Stays, File.ReadAllText(scratch["out"]));
    }

    [Fact]
    public async Task A_named_pipe_is_written_to_and_stays_a_pipe()
    {
        Tool run = await Shell($"mkfifo pipe; timeout 100 cat pipe & {ShowStays} -o pipe; wait; test -p pipe");

        Assert.Equal(0, run.Exit);
        Assert.Equal(Stays, run.Output);
    }

    [Fact]
    public void A_model_can_go_to_standard_output()
    {
        Tool.Succeeds("fit", scratch["log.csv"], "-o", scratch["model.json"]);

        Assert.Equal(File.ReadAllText(scratch["model.json"]), Tool.Succeeds("fit", scratch["log.csv"], "-o", "-").Output);
    }

    [Theory]
    [InlineData("> /dev/full")]
    [InlineData(">&-")]
    public async Task A_full_or_closed_standard_output_is_one_error(string redirection)
    {
        Tool run = await Shell($"{ShowStays} {redirection}");

        Assert.Equal(Tool.BadInput, run.Exit);
        Assert.StartsWith("error: ", run.Error.TrimEnd().Split('\n')[^1]);
    }

    [Theory]
    [InlineData("2> /dev/full")]
    [InlineData("2>&-")]
    public async Task A_full_or_closed_standard_error_keeps_the_exit_code(string redirection) =>
        Assert.Equal(Tool.BadInput, (await Shell($"sojourn fit absent.csv {redirection}")).Exit);

    [Fact]
    public async Task A_closed_standard_input_is_one_error() => (await Shell("sojourn fit - <&-")).Fails(Tool.BadInput, "standard input");

    [Fact]
    public async Task A_missing_temporary_folder_is_named() =>
        (await Shell("export TMPDIR=absent; head -c 9000000 /dev/zero 2>&- | sojourn fit -")).Fails(Tool.BadInput, "TMPDIR");

    [Fact]
    public async Task A_small_piped_table_needs_no_temporary_folder() =>
        Assert.Equal(0, (await Shell("export TMPDIR=absent; sojourn fit - < log.csv")).Exit);

    public void Dispose() => scratch.Dispose();

    /// <summary>Runs a script in the scratch folder, with "sojourn" as the command under test.</summary>
    private async Task<Tool> Shell(string script)
    {
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string assembly = Path.Combine(AppContext.BaseDirectory, "Sojourn.Cli.dll");
        string definition = $"sojourn() {{ timeout 100 '{dotnet}' '{assembly}' \"$@\"; }}; ";
        var start = new ProcessStartInfo("sh", ["-c", definition + script])
        {
            WorkingDirectory = scratch.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        using Process process = Process.Start(start);
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return new Tool(process.ExitCode, await output, await error);
    }
}
