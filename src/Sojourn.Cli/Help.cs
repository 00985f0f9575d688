using Sojourn.Cli.Commands;
using Sojourn.Cli.Flags;

namespace Sojourn.Cli;

/// <summary>Help that starts with an example and groups the flags, the common ones first.</summary>
internal static class Help
{
    private const int Width = 110,
        Indent = 28;

    public static bool IsAskedBy(string arg) => arg is "--help" or "-h" or "-?";

    public static void WriteOverview(TextWriter output, IEnumerable<(string Name, string Purpose)> commands)
    {
        output.Write("Sojourn learns how long things stay in each state and where they go next, and forecasts with credible bands.\n\n");
        output.Write("Usage:\n  sojourn COMMAND INPUT [flags]\n\nExample:\n  sojourn report examples/fleet.csv\n\nCommands:\n");
        foreach ((string name, string purpose) in commands)
        {
            output.Write($"  {name,-13}{purpose}\n");
        }

        output.Write("\n'sojourn COMMAND --help' gives a command's flags.\n");
    }

    public static void Write(TextWriter output, string name, string purpose, SojournCommand command)
    {
        output.Write($"{purpose}\n\nUsage:\n  sojourn {name} INPUT... [flags]\n  {command.Inputs}\n\nExample:\n  {command.Example}\n");
        foreach (FlagGroup group in command.Flags)
        {
            output.Write($"\n{group.Title}:\n");
            foreach (Flag flag in group.Flags)
            {
                output.Write(Wrap($"  {flag.Synopsis} ".PadRight(Indent), flag.Purpose, Indent));
            }
        }
    }

    /// <summary>Text after a lead, broken into lines of which all but the first are indented.</summary>
    public static string Wrap(string lead, string text, int indent)
    {
        (string done, string line) = ("", lead);
        foreach (string word in text.Split(' '))
        {
            (done, line) = line.Length + word.Length > Width ? (done + line.TrimEnd() + "\n", new string(' ', indent)) : (done, line);
            line += word + " ";
        }

        return done + line.TrimEnd() + "\n";
    }
}
