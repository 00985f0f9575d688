using System.CommandLine;
using Sojourn.Cli.Commands;
using Sojourn.Cli.Flags;
using Sojourn.Wording;

namespace Sojourn.Cli;

/// <summary>Matches the words after a command's name to its inputs and flags.</summary>
internal static class CommandLineParser
{
    /// <summary>Every word after this one is an input, even if it looks like a flag.</summary>
    public const string EndOfFlags = "--";

    public static ParseResult Parse(string name, string[] args, SojournCommand command)
    {
        var grammar = new Command(name) { command.Model.Inputs };
        foreach (Flag flag in command.Flags)
        {
            grammar.Add(flag.Symbol);
        }

        // Response files are turned off, so that a word may start with '@'.
        ParseResult result = grammar.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        string[] inputs = Call.TokensOf(result, command.Model.Inputs);

        // The parser takes any word that it does not know as an input, even a misspelt flag.
        string? unknown = inputs.Concat(result.UnmatchedTokens).FirstOrDefault(LooksLikeFlag);
        if (unknown is not null && !args.Contains(EndOfFlags))
        {
            throw UnknownFlag(unknown.Split('=')[0], name, command);
        }

        if (result.Errors.Count > 0)
        {
            throw new UsageException($"{result.Errors[0].Message} {SeeHelp(name)}");
        }

        if (inputs.Length == 0)
        {
            throw new UsageException($"Name a file to read, as in: {command.Example}");
        }

        return result;
    }

    /// <summary>A hyphen alone is standard input.</summary>
    private static bool LooksLikeFlag(string word) => word.Length > 1 && word[0] == '-';

    private static UsageException UnknownFlag(string flag, string name, SojournCommand command)
    {
        if (CommandEntry.AnyHasFlag(flag))
        {
            return new UsageException($"{flag} does not apply to 'sojourn {name}'{command.Scope}. {SeeHelp(name)}");
        }

        string suggestion = Words.Suggest(flag, command.Flags.Select(own => own.Name));
        return new UsageException($"'sojourn {name}' has no flag {Words.Quote(flag)}.{suggestion} {SeeHelp(name)}");
    }

    private static string SeeHelp(string name) => $"See 'sojourn {name} --help'.";
}
