using Sojourn.Cli.Commands;
using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;

namespace Sojourn.Cli;

/// <summary>Runs one command line, and turns its failure into one message and an exit code.</summary>
internal static class App
{
    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            Dispatch(args, terminal);
            terminal.Output.Flush();
            terminal.SayNotes();
            return ExitCode.Success;
        }
        catch (UsageException error)
        {
            return Fail(terminal, error.Message, ExitCode.BadUsage);
        }
        catch (SojournException error)
        {
            return Fail(terminal, error.Template.Render(FlagNames.Of), ExitCode.BadInput);
        }
        catch (OperationCanceledException)
        {
            return Fail(terminal, "Stopped. No file was changed.", ExitCode.Interrupted);
        }
        catch (IOException error) when (StandardOutput.WasClosed(error))
        {
            // A reader such as 'head' has all that it wanted.
            return ExitCode.Success;
        }
        catch (IOException error)
        {
            return Fail(terminal, $"The output could not be written: {error.Message}", ExitCode.BadInput);
        }
        catch (UnauthorizedAccessException)
        {
            return Fail(terminal, "Standard output is closed. Open it, or write to a file with -o.", ExitCode.BadInput);
        }
        catch (OutOfMemoryException)
        {
            const string Advice = "There is not enough memory. Shorten --horizon, use a larger --step or take fewer --draws.";
            return Fail(terminal, Advice, ExitCode.BadInput);
        }
    }

    private static void Dispatch(string[] args, Terminal terminal)
    {
        // "sojourn help fit" means "sojourn fit --help".
        if (args is ["help", .. string[] topic])
        {
            args = [.. topic, "--help"];
        }

        if (args is ["--version"])
        {
            terminal.Output.Write($"sojourn {typeof(App).Assembly.GetName().Version?.ToString(3)}\n");
            return;
        }

        if (args is [])
        {
            Help.WriteOverview(terminal.Output);
            terminal.Output.Flush();
            throw new UsageException("Name a command.");
        }

        if (Help.IsAskedBy(args[0]))
        {
            Help.WriteOverview(terminal.Output);
            return;
        }

        CommandEntry entry = CommandEntry.Find(args[0]);
        if (args.TakeWhile(arg => arg != CommandLineParser.EndOfFlags).Any(Help.IsAskedBy))
        {
            Help.Write(terminal.Output, entry);
            return;
        }

        SojournCommand command = entry.Create();
        var call = new Call(CommandLineParser.Parse(entry.Name, args[1..], command), terminal);
        command.Run(call);
    }

    private static int Fail(Terminal terminal, string message, int exitCode)
    {
        terminal.Say("error: " + message);
        return exitCode;
    }
}
