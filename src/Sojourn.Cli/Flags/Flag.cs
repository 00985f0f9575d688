using System.CommandLine;

namespace Sojourn.Cli.Flags;

/// <summary>One flag: its name, what its value looks like (null for a switch), and what it is for.</summary>
internal sealed class Flag(string name, string? value, string purpose, string? alias = null, bool repeats = false)
{
    public string Name => name;

    public string Purpose => purpose;

    public string Synopsis => (alias is null ? "" : alias + ", ") + name + (value is null ? "" : " " + value);

    public System.CommandLine.Option Option { get; } =
        value is null ? new Option<bool>(name) { Arity = ArgumentArity.Zero }
        : repeats ? new Option<string[]>(name)
        : new Option<string>(name, alias is null ? [] : [alias]);
}

internal sealed record FlagGroup(string Title, params Flag[] Flags);
