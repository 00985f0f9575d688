namespace Sojourn.Recorder;

/// <summary>A text file of command lines, each with its exit code, both of its streams and the file that it wrote.</summary>
internal sealed class Transcript(HostedCommand command, string path) : IDisposable
{
    private readonly StreamWriter writer = new(path);

    public int Commands { get; private set; }

    public int Refusals { get; private set; }

    /// <summary>Runs a command line, which is split at its blanks, and says whether it succeeded. '' is an empty argument.</summary>
    public bool Run(string commandLine)
    {
        string[] args = [.. commandLine.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word == "''" ? "" : word)];
        (string exit, string output, string error) = command.Run(args);
        writer.Write($"$ sojourn {commandLine}\n[{exit}]\n{error}[output]\n{output}\n");

        bool succeeded = exit == "exit 0";
        string? written = args.SkipWhile(arg => arg != "-o").ElementAtOrDefault(1);
        if (succeeded && File.Exists(written))
        {
            writer.Write($"[{written}]\n{File.ReadAllText(written)}\n");
        }

        Commands++;
        Refusals += succeeded ? 0 : 1;
        return succeeded;
    }

    /// <summary>Writes an input file, and shows it in the transcript so that a difference can be reproduced.</summary>
    public void Input(string name, string text)
    {
        File.WriteAllText(name, text);
        writer.Write($"[{name}]\n{text}\n");
    }

    /// <summary>Adds a line that says how the next command's input was made.</summary>
    public void Remark(string text) => writer.Write($"# {text}\n");

    public void Dispose() => writer.Dispose();
}
