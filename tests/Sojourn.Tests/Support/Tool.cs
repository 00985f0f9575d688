using Sojourn.Cli;
using Sojourn.Cli.Output;

namespace Sojourn.Tests;

/// <summary>One run of the command inside this process: its exit code, standard output and standard error.</summary>
internal sealed record Tool(int Exit, string Output, string Error)
{
    // The exit codes that docs/commands.md promises.
    public const int BadInput = 1;
    public const int BadUsage = 2;

    /// <summary>The lines of the output that are not empty.</summary>
    public string[] Lines => LinesOf(Output);

    public static Tool Run(params string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        int exit = App.Run(args, new Terminal(output, error));
        return new Tool(exit, output.ToString(), error.ToString());
    }

    public static Tool Succeeds(params string[] args)
    {
        Tool run = Run(args);
        Assert.True(run.Exit == 0, run.Error);
        return run;
    }

    /// <summary>The rows of a run that must succeed, with every digit.</summary>
    public static List<Row> Csv(params string[] args) => Files.Parse(Succeeds([.. args, "--format", "csv"]).Output);

    /// <summary>Asserts one line of error, with these words in it, and no result.</summary>
    public void Fails(int exit, params string[] words)
    {
        Assert.True(exit == Exit, $"Exit {Exit}: {Error}{Output}");
        Assert.Equal("", Output);
        string message = Assert.Single(LinesOf(Error));
        Assert.StartsWith("error: ", message);
        Assert.All(words, word => Assert.Contains(word, message));
    }

    private static string[] LinesOf(string text) => text.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}
