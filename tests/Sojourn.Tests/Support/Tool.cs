using Sojourn.Cli;
using Sojourn.Cli.Output;

namespace Sojourn.Tests;

/// <summary>Runs the command in this process.</summary>
internal sealed record Tool(int Exit, string Output, string Error)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public static Tool Run(params string[] args)
    {
        using StringWriter output = new(),
            error = new();
        return new Tool(App.Run(args, new Terminal(output, error)), output.ToString(), error.ToString());
    }

    public static Tool Succeeds(params string[] args)
    {
        Tool run = Run(args);
        Assert.True(run.Exit == 0, run.Error);
        return run;
    }

    public static List<Row> Csv(params string[] args) => Files.Parse(Succeeds([.. args, "--format", "csv"]).Output);

    /// <summary>Asserts one line of error, with these words in it, and no result.</summary>
    public void Fails(int exit, params string[] words)
    {
        Assert.True(exit == Exit, $"Exit {Exit}: {Error}{Output}");
        Assert.Equal("", Output);
        Assert.StartsWith("error: ", Assert.Single(Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.All(words, word => Assert.Contains(word, Error));
    }
}
