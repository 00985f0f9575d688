using Sojourn.Diagnostics;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Models;

/// <summary>Settles states and transitions from the options alone, for there are no observed stays to show them.</summary>
internal static class SeriesStructure
{
    /// <summary>The names "1", "2" and so on.</summary>
    public static string[] NumberedStates(int count) => [.. Enumerable.Range(1, count).Select(number => Words.Number(number))];

    public static ModelStructure Of(Series series, string[] states, FitOptions options)
    {
        var noStays = new Histories(TimeGrid.Unit, series.Options, states, [], [], [], 0);
        return new ModelStructure(noStays, options);
    }

    /// <summary>
    /// The options with these transitions allowed, unless the user has listed the transitions. A state whose exits the prior gives, or
    /// that is declared absorbing, gains none.
    /// </summary>
    public static TOptions AllowByDefault<TOptions>(
        Series series,
        string[] states,
        TOptions options,
        IEnumerable<(string From, string To)> transitions
    )
        where TOptions : FitOptions
    {
        if (options.Allow.Count > 0)
        {
            return options;
        }

        ModelStructure given = Of(series, states, options);
        bool HasOpenExits(string state) =>
            given.Specs[StateIndex.Of(given.States, state, Option.Allow)].Prior is { Next: null, Absorbing: false };

        return options with { Allow = [.. transitions.Distinct().Where(pair => pair.From != pair.To && HasOpenExits(pair.From))] };
    }

    public static IEnumerable<Note> NotesOnAbsorbingStates(ModelStructure structure)
    {
        string[] assumed = [.. structure.States.Where((_, state) => structure.Specs[state] is { Exits.Length: 0, Prior.Absorbing: false })];
        if (assumed.Length > 0)
        {
            yield return new Note(NoteCode.AssumedAbsorbing, $"Took {Words.List(assumed)} as absorbing: no move out was seen or allowed.");
        }
    }
}
