using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Models.Urns;
using Sojourn.Wording;

namespace Sojourn.Models;

/// <summary>The states and the possible moves, settled from the data, the prior and the options, which must agree.</summary>
internal sealed class ModelStructure
{
    private readonly Dictionary<string, int> numbers = [];
    private readonly List<string> names = [];

    public ModelStructure(Histories? data, FitOptions options)
    {
        IReadOnlyDictionary<string, StatePrior> priors = options.Prior?.States ?? new Dictionary<string, StatePrior>();
        IReadOnlyList<string> seen = data?.States ?? [];
        string[] named = [.. priors.Keys, .. priors.Values.SelectMany(prior => prior.Next?.Keys ?? [])];
        foreach (string name in named)
        {
            if (!seen.Contains(name) && data?.Options.CaseSensitive == false && seen.FirstOrDefault(Alike(name)) is string other)
            {
                throw new SojournException(
                    $"The prior has {Words.Quote(name)} where the data have {Words.Quote(other)}. Spell it the same way in both."
                );
            }
        }

        IEnumerable<string> neverSeen = options.Absorbing.Where(name =>
            !seen.Any(Alike(name)) && options.Allow.Any(move => move.To == name)
        );
        foreach (string name in NameOrder.Sort(seen.Concat(named).Concat(neverSeen)))
        {
            if (numbers.TryAdd(name, names.Count))
            {
                names.Add(name);
            }
        }

        if (names.Count is 0 or > Limits.MaxStates)
        {
            throw new SojournException(
                $"A model needs between 1 and {Words.Count(Limits.MaxStates, "state")}, not {Words.Rounded(names.Count)}."
            );
        }

        FromData = [.. seen.Select(name => numbers[name])];
        Stays = [.. names.Select(_ => new List<Tally>())];
        double exposure = 0,
            ended = 0;
        foreach (Tally tally in data?.Tallies ?? [])
        {
            Stays[FromData[tally.Key.State]].Add(tally with { Key = tally.Key.Renumber(FromData) });
            (exposure, ended) = tally.Key is { IsCensored: false, HasLength: true }
                ? (exposure + (tally.Count * tally.Key.Steps), ended + tally.Count)
                : (exposure, ended);
        }

        HashSet<int> absorbing = [.. options.Absorbing.Select(name => Find(name, Option.Absorbing))];
        ILookup<int, int> allowed = options.Allow.ToLookup(move => Find(move.From, Option.Allow), move => Find(move.To, Option.Allow));
        Specs = new StateSpec[names.Count];
        for (int state = 0; state < names.Count; state++)
        {
            StatePrior prior = priors.GetValueOrDefault(names[state]) ?? new StatePrior();
            prior = absorbing.Contains(state) && prior.Next is null ? new StatePrior { Absorbing = true } : prior;
            SortedDictionary<int, double> masses = ExitsOf(state, prior, absorbing.Contains(state), [.. allowed[state]], data);
            bool learned = prior is { Next: null, Holding: null, Precision: null };
            Specs[state] = new StateSpec(
                [.. masses.Keys],
                [.. masses.Values],
                prior,
                options.Exits ?? (learned ? ExitModel.Auto : ExitModel.Independent),
                ended > 0 ? exposure / ended : 1
            );
        }
    }

    /// <summary>The states of the data and the prior, sorted.</summary>
    public IReadOnlyList<string> States => names.AsReadOnly();

    /// <summary>The number here of each of the data's states.</summary>
    public int[] FromData { get; }

    public List<Tally>[] Stays { get; }

    public StateSpec[] Specs { get; }

    /// <summary>The number of a state that a user named, whatever its case if that leaves no doubt.</summary>
    public static int Find(IReadOnlyList<string> states, string name, Option option) => Find(states, name, $"{option}");

    public static int Find(IReadOnlyList<string> states, string name, Message option)
    {
        string[] matches = states.Contains(name) ? [name] : [.. states.Where(Alike(name.Trim()))];
        return matches.Length == 1
            ? states.TakeWhile(state => state != matches[0]).Count()
            : throw new SojournException(
                ErrorCode.UnknownState, $"{option}: there is no state {Words.Quote(name)}.{Words.Suggest(name, states)} The states are {Words.List(states)}."
            );
    }

    private static Func<string, bool> Alike(string name) => other => string.Equals(name, other, StringComparison.OrdinalIgnoreCase);

    private int Find(string name, Option option) => Find(names, name, option);

    private SortedDictionary<int, double> ExitsOf(int state, StatePrior prior, bool declaredAbsorbing, int[] allowed, Histories? data)
    {
        string name = Words.Quote(names[state]);
        bool absorbing = declaredAbsorbing || prior.Absorbing;
        if (allowed.Contains(state) || (absorbing && (allowed.Length > 0 || prior.Next is not null)))
        {
            throw new SojournException(
                allowed.Contains(state)
                    ? $"--allow: a move from {name} to itself is no move. A stay ends only by moving to another state."
                    : $"{name} is declared absorbing, but {(allowed.Length > 0 ? "--allow" : "the prior")} gives it an exit. Drop one of the two."
            );
        }

        var masses = new SortedDictionary<int, double>();
        foreach ((string exit, double mass) in prior.Next?.Where(exit => exit.Value > 0) ?? [])
        {
            masses[numbers[exit]] = mass;
        }

        foreach (int exit in allowed)
        {
            masses.TryAdd(exit, 1);
        }

        FirstTransition[] sightings = [.. (data?.FirstTransitions ?? []).Where(move => move.From == names[state])];
        IEnumerable<int> moves = Stays[state].Where(tally => !tally.Key.IsCensored).Select(tally => tally.Key.Next);
        foreach (int exit in absorbing ? sightings.Select(move => numbers[move.To]).Concat(moves) : moves)
        {
            if (masses.TryAdd(exit, 1) && (absorbing || prior.Next is not null))
            {
                string place = sightings.FirstOrDefault(move => move.To == names[exit])?.Sighting.Place ?? "the counts";
                throw new SojournException(
                    $"{place}: there is a move from {name} to {Words.Quote(names[exit])}, but "
                        + (
                            absorbing
                                ? $"{name} is declared absorbing. Mend the row, or take {name} out of {(declaredAbsorbing ? "--absorbing" : "the prior's absorbing states")}."
                                : $"the prior forbids it. Mend the row, or add that exit to \"next\" of {name} or to --allow."
                        )
                );
            }
        }

        return masses;
    }
}
