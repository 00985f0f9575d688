using Sojourn.Cli.Commands;
using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;

namespace Sojourn.Cli;

/// <summary>Help that starts with an example and groups the flags, the common ones first.</summary>
internal static class Help
{
    private const int CommandColumnWidth = 13;
    private const int FlagColumnWidth = 28;

    public static bool IsAskedBy(string arg) => arg is "--help" or "-h" or "-?";

    public static void WriteOverview(TextWriter output)
    {
        output.Write("Sojourn learns how long things stay in each state and where they go next, and forecasts with credible bands.\n\n");
        output.Write("Usage:\n  sojourn COMMAND INPUT [flags]\n\nExample:\n  sojourn report examples/fleet.csv\n\nCommands:\n");
        foreach (CommandEntry entry in CommandEntry.All)
        {
            output.Write($"  {entry.Name.PadRight(CommandColumnWidth)}{entry.Purpose}\n");
        }

        output.Write("\n'sojourn COMMAND --help' gives a command's flags.\n");
    }

    public static void Write(TextWriter output, CommandEntry entry)
    {
        SojournCommand command = entry.Create();
        output.Write($"{entry.Purpose}\n\n");
        output.Write($"Usage:\n  sojourn {entry.Name} INPUT... [flags]\n  {command.InputHelp}\n\n");
        output.Write($"Example:\n  {command.Example}\n");
        foreach (FlagGroup group in command.FlagGroups)
        {
            output.Write($"\n{group.Title}:\n");
            foreach (Flag flag in group.Flags)
            {
                string lead = $"  {flag.Synopsis} ".PadRight(FlagColumnWidth);
                output.Write(Paragraph.Wrap(lead, flag.Purpose, FlagColumnWidth));
            }
        }
    }
}
