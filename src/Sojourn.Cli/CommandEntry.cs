using Sojourn.Cli.Commands;
using Sojourn.Cli.Flags;
using Sojourn.Wording;

namespace Sojourn.Cli;

/// <summary>A command in the list of all. It is created only when it is needed, because building its flags costs start-up time.</summary>
internal sealed record CommandEntry(string Name, string Purpose, Func<SojournCommand> Create)
{
    /// <summary>The commands, in the order in which help lists them.</summary>
    public static readonly CommandEntry[] All =
    [
        new("report", "Everything that applies, as one HTML page to forward.", () => new ReportCommand()),
        new("fit", "Learn from data, say what was found, and save the model.", () => new FitCommand()),
        new("forecast", "The probability of each state at each time, with bands.", () => new ForecastCommand()),
        new("reach", "The probability of having reached some states, or the time it takes.", () => new ReachCommand()),
        new("time", "The expected time in each state, the visits, and their cost or value.", () => new TimeCommand()),
        new("census", "How many of the open subjects will be in each state.", () => new CensusCommand()),
        new("matrix", "The transition matrix: where those now in each state will be.", () => new MatrixCommand()),
        new("reliability", "Reliability, availability, maintainability, failure rates, MTTF and MTTR.", () => new ReliabilityCommand()),
        new("policy", "The long-run cost of preventive action at each age, and the best age.", () => new PolicyCommand()),
        new("longrun", "Long-run shares and mean stays, or where subjects end and when.", () => new LongRunCommand()),
        new("check", "Whether the model suits these data, beside simpler ones.", () => new CheckCommand()),
        new("decode", "The hidden states or change-points behind measurements.", () => new DecodeCommand()),
        new("show", "One table: how the data were read, or what was learned.", () => new ShowCommand()),
        new("simulate", "Future paths, as an event log that fit reads.", () => new SimulateCommand()),
    ];

    public static CommandEntry Find(string name) => Array.Find(All, entry => entry.Name == name) ?? throw NoSuchCommand(name);

    /// <summary>Whether any command has a flag of this name.</summary>
    public static bool AnyHasFlag(string name) => All.SelectMany(entry => entry.Create().Flags).Any(flag => flag.Name == name);

    private static UsageException NoSuchCommand(string name)
    {
        string[] names = Array.ConvertAll(All, entry => entry.Name);
        return new UsageException(
            $"There is no command {Words.Quote(name)}.{Words.Suggest(name, names)} The commands are {string.Join(", ", names)}."
        );
    }
}
