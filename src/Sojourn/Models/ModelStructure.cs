using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Models;

/// <summary>The states and the possible transitions, settled from the data, the prior and the options, which must agree.</summary>
internal sealed class ModelStructure
{
    private readonly Histories? data;
    private readonly Dictionary<string, int> numbers;

    public ModelStructure(Histories? data, FitOptions options)
    {
        this.data = data;
        IReadOnlyDictionary<string, StatePrior> priors = options.Prior?.States ?? new Dictionary<string, StatePrior>();
        States = Array.AsReadOnly(NameStates(data, priors, options));
        numbers = States.Index().ToDictionary(state => state.Item, state => state.Index);
        FromData = [.. (data?.States ?? []).Select(name => numbers[name])];

        Stays = [.. States.Select(_ => new List<Tally>())];
        foreach (Tally tally in data?.Tallies ?? [])
        {
            Stays[FromData[tally.Key.State]].Add(tally with { Key = tally.Key.Renumber(FromData) });
        }

        HashSet<int> declaredAbsorbing = [.. options.Absorbing.Select(name => StateIndex.Of(States, name, Option.Absorbing))];
        if (data?.Options.Finish is string finish && numbers.TryGetValue(finish, out int finished))
        {
            declaredAbsorbing.Add(finished);
        }

        ILookup<int, int> allowed = options.Allow.ToLookup(
            transition => StateIndex.Of(States, transition.From, Option.Allow),
            transition => StateIndex.Of(States, transition.To, Option.Allow)
        );
        double meanStay = MeanEndedStay(data?.Tallies ?? []);

        Specs = new StateSpec[States.Count];
        for (int state = 0; state < States.Count; state++)
        {
            StatePrior prior = priors.GetValueOrDefault(States[state]) ?? new StatePrior();
            if (declaredAbsorbing.Contains(state) && prior.Next is null)
            {
                prior = new StatePrior { Absorbing = true };
            }

            SortedDictionary<int, double> masses = ExitMasses(state, prior, declaredAbsorbing.Contains(state), [.. allowed[state]]);
            bool isWhollyLearned = prior is { Next: null, Holding: null, Precision: null };
            ExitModel exitModel = options.Exits ?? (isWhollyLearned ? ExitModel.Auto : ExitModel.Independent);
            Specs[state] = new StateSpec([.. masses.Keys], [.. masses.Values], prior, exitModel, meanStay);
        }
    }

    /// <summary>The states of the data and the prior, sorted.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>The number here of each of the data's states.</summary>
    public int[] FromData { get; }

    /// <summary>Each state's stays, numbered as here.</summary>
    public List<Tally>[] Stays { get; }

    public StateSpec[] Specs { get; }

    /// <summary>Fits the states in parallel, for their posteriors are independent. An absorbing state gets null.</summary>
    public T?[] FitEachState<T>(Func<int, T> fit, int? threads, CancellationToken cancellation)
        where T : class
    {
        DrawOptions.RequireValidThreads(threads);
        var fits = new T?[States.Count];
        Workers.Run(fits.Length, threads, () => FitState, cancellation);
        return fits;

        void FitState(int state)
        {
            if (Specs[state].Exits.Length > 0)
            {
                fits[state] = fit(state);
            }
        }
    }

    private static string[] NameStates(Histories? data, IReadOnlyDictionary<string, StatePrior> priors, FitOptions options)
    {
        IReadOnlyList<string> seen = data?.States ?? [];
        string? SeenAs(string name) => seen.FirstOrDefault(other => StateIndex.DifferOnlyInCase(name, other));

        string[] inPrior = [.. priors.Keys, .. priors.Values.SelectMany(prior => prior.Next?.Keys ?? [])];
        foreach (string name in inPrior.Except(seen))
        {
            if (data?.Options.CaseSensitive == false && SeenAs(name) is string other)
            {
                throw new SojournException(
                    ErrorCode.InvalidPrior,
                    $"The prior has {Words.Quote(name)} where the data have {Words.Quote(other)}. Spell it the same way in both."
                );
            }
        }

        // A state that was never seen is added only if two options name it, for one mention may be a misspelling.
        IEnumerable<string> neverSeen = options
            .Absorbing.Where(name => SeenAs(name) is null)
            .Where(name => options.Allow.Any(transition => transition.To == name));
        string[] names = NameOrder.Sort(seen.Concat(inPrior).Concat(neverSeen).Distinct());
        if (names.Length is 0 or > Limits.MaxStates)
        {
            throw new SojournException(
                ErrorCode.LimitExceeded,
                $"A model needs between 1 and {Words.Count(Limits.MaxStates, "state")}, not {Words.Rounded(names.Length)}."
            );
        }

        return names;
    }

    private static double MeanEndedStay(Tally[] stays)
    {
        double steps = 0;
        double ended = 0;
        foreach ((StayKey key, double count) in stays)
        {
            if (key.HasLength && !key.IsCensored)
            {
                steps += count * key.Steps;
                ended += count;
            }
        }

        return ended > 0 ? steps / ended : 1;
    }

    /// <summary>The Dirichlet mass of each exit: the prior's, or else 1 for an exit that is allowed or was seen.</summary>
    private SortedDictionary<int, double> ExitMasses(int state, StatePrior prior, bool declaredAbsorbing, int[] allowed)
    {
        bool isAbsorbing = declaredAbsorbing || prior.Absorbing;
        RequirePossibleExits(state, prior, isAbsorbing, allowed);

        var masses = new SortedDictionary<int, double>();
        foreach ((string exit, double mass) in prior.Next?.Where(exit => exit.Value > 0) ?? [])
        {
            masses[numbers[exit]] = mass;
        }

        foreach (int exit in allowed)
        {
            masses.TryAdd(exit, 1);
        }

        IEnumerable<int> seenExits = Stays[state].Where(tally => !tally.Key.IsCensored).Select(tally => tally.Key.Next);
        if (isAbsorbing)
        {
            // A subject that turns up elsewhere after a gap has left too, though no stay ends that way.
            seenExits = FirstTransitionsFrom(state).Select(transition => numbers[transition.To]).Concat(seenExits);
        }

        foreach (int exit in seenExits)
        {
            bool isNew = masses.TryAdd(exit, 1);
            if (isNew && (isAbsorbing || prior.Next is not null))
            {
                throw ForbiddenTransition(state, exit, isAbsorbing, declaredAbsorbing);
            }
        }

        return masses;
    }

    private void RequirePossibleExits(int state, StatePrior prior, bool isAbsorbing, int[] allowed)
    {
        string name = Words.Quote(States[state]);
        if (allowed.Contains(state))
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.Allow}: a move from {name} to itself is no move. A stay ends only by moving to another state."
            );
        }

        if (isAbsorbing && (allowed.Length > 0 || prior.Next is not null))
        {
            Message source = allowed.Length > 0 ? $"{Option.Allow}" : Message.Plain("the prior");
            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"{name} is declared absorbing, but {source} gives it an exit. Drop one of the two."
            );
        }
    }

    private SojournException ForbiddenTransition(int state, int exit, bool isAbsorbing, bool declaredAbsorbing)
    {
        string name = Words.Quote(States[state]);
        Message declaration = declaredAbsorbing ? $"{Option.Absorbing}" : Message.Plain("the prior's absorbing states");
        Message conflict =
            $"{name} is declared absorbing. Mend the row, or take {name} out of {declaration}. "
            + $"{Option.BadRows.Set(BadRows.Repair)} cuts each history at an absorbing state.";
        if (!isAbsorbing)
        {
            conflict = $"the prior forbids it. Mend the row, or add that exit to \"next\" of {name} or to {Option.Allow}.";
        }

        FirstTransition? first = FirstTransitionsFrom(state).FirstOrDefault(transition => transition.To == States[exit]);
        InputPlace? place = first?.Sighting.Where;
        return new SojournException(
            ErrorCode.ForbiddenTransition,
            $"{place?.ToString() ?? "the counts"}: there is a move from {name} to {Words.Quote(States[exit])}, but {conflict}"
        )
        {
            Place = place,
        };
    }

    private IEnumerable<FirstTransition> FirstTransitionsFrom(int state) =>
        (data?.FirstTransitions ?? []).Where(transition => transition.From == States[state]);
}
