using System.CommandLine;
using Sojourn.Cli.Commands;
using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Wording;

namespace Sojourn.Cli;

/// <summary>Parses the command line, runs one command, and turns its failure into one message and an exit code.</summary>
internal static class App
{
    public const int Success = 0,
        BadInput = 1,
        BadUsage = 2,
        Interrupted = 130;

    public static readonly (string Name, string Purpose, Func<SojournCommand> Make)[] Commands =
    [
        ("report", "Everything that applies, as one HTML page to forward.", () => new ReportCommand()),
        ("fit", "Learn from data, say what was found, and save the model.", () => new FitCommand()),
        ("forecast", "The probability of each state at each time, with bands.", () => new ForecastCommand()),
        ("reach", "The probability of having reached some states, or the time it takes.", () => new ReachCommand()),
        ("time", "The expected time in each state, the visits, and their cost or value.", () => new TimeCommand()),
        ("census", "How many of the open subjects will be in each state.", () => new CensusCommand()),
        ("reliability", "Reliability, availability, maintainability, failure rates, MTTF and MTTR.", () => new ReliabilityCommand()),
        ("longrun", "Long-run shares and mean stays, or where subjects end and when.", () => new LongRunCommand()),
        ("check", "Whether the model suits these data, beside simpler ones.", () => new CheckCommand()),
        ("decode", "The hidden states or change-points behind measurements.", () => new DecodeCommand()),
        ("show", "One table: how the data were read, or what was learned.", () => new ShowCommand()),
        ("simulate", "Future paths, as an event log that fit reads.", () => new SimulateCommand()),
    ];

    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            Dispatch(args, terminal);
            terminal.Output.Flush();
            terminal.SayNotes();
            return Success;
        }
        catch (UsageException error)
        {
            return Fail(terminal, error.Message, BadUsage);
        }
        catch (SojournException error)
        {
            return Fail(terminal, error.Template.Render(FlagNames.Of), BadInput);
        }
        catch (OperationCanceledException)
        {
            return Fail(terminal, "Stopped. No file was changed.", Interrupted);
        }
        catch (IOException error)
        {
            return StandardOutput.WasClosed(error)
                ? Success
                : Fail(terminal, $"The output could not be written: {error.Message}", BadInput);
        }
        catch (OutOfMemoryException)
        {
            return Fail(terminal, "There is not enough memory. Shorten --horizon, use a larger --step or take fewer --draws.", BadInput);
        }
    }

    private static void Dispatch(string[] args, Terminal terminal)
    {
        args = args is ["help", .. var topic] ? [.. topic, "--help"] : args;
        if (args is ["--version"])
        {
            terminal.Output.Write($"sojourn {typeof(App).Assembly.GetName().Version?.ToString(3)}\n");
            return;
        }

        string[] names = Array.ConvertAll(Commands, command => command.Name);
        if (args is [] || Help.IsAskedBy(args[0]))
        {
            Help.WriteOverview(terminal.Output, Commands.Select(command => (command.Name, command.Purpose)));
            terminal.Output.Flush();
            if (args is [])
            {
                throw new UsageException("Name a command.");
            }

            return;
        }

        int index = Array.IndexOf(names, args[0]);
        SojournCommand command =
            index >= 0
                ? Commands[index].Make()
                : throw new UsageException(
                    $"There is no command {Words.Quote(args[0])}.{Words.Suggest(args[0], names)} The commands are {string.Join(", ", names)}."
                );
        if (args.TakeWhile(arg => arg != "--").Any(Help.IsAskedBy))
        {
            Help.Write(terminal.Output, args[0], Commands[index].Purpose, command);
            return;
        }

        command.Run(new Call(Parse(args[0], args[1..], command), terminal));
    }

    private static ParseResult Parse(string name, string[] args, SojournCommand command)
    {
        var grammar = new Command(name) { command.Model.Inputs };
        foreach (Flag flag in command.Flags.SelectMany(group => group.Flags))
        {
            grammar.Add(flag.Option);
        }

        ParseResult result = grammar.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        string[] inputs = [.. result.GetResult(command.Model.Inputs)?.Tokens.Select(token => token.Value) ?? []];
        if (
            !args.Contains("--")
            && inputs.Concat(result.UnmatchedTokens).FirstOrDefault(arg => arg.Length > 1 && arg[0] == '-')?.Split('=')[0] is string unknown
        )
        {
            throw new UsageException(
                Commands.Any(other => other.Make().Flags.Any(group => group.Flags.Any(flag => flag.Name == unknown)))
                    ? $"{unknown} does not apply to 'sojourn {name}'{command.Scope}. See 'sojourn {name} --help'."
                    : $"'sojourn {name}' has no flag {Words.Quote(unknown)}.{Words.Suggest(unknown, grammar.Options.Select(option => option.Name))} See 'sojourn {name} --help'."
            );
        }

        return result.Errors.Count > 0 ? throw new UsageException($"{result.Errors[0].Message} See 'sojourn {name} --help'.")
            : inputs.Length == 0 ? throw new UsageException($"Name a file to read, as in: {command.Example}")
            : result;
    }

    private static int Fail(Terminal terminal, string message, int code)
    {
        terminal.Say("error: " + message);
        return code;
    }
}

/// <summary>The command line itself is wrong, whatever the files hold.</summary>
internal sealed class UsageException(string message) : Exception(message);
