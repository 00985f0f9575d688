using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Solvers;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>Checks a user's changes against a model, and applies them to the start of a question.</summary>
internal static class WhatIfs
{
    /// <summary>A step of a shortened stay costs as many of the original's as this.</summary>
    private const double MaxLengthFactor = 100;

    private const double MaxHazardFactor = 1e6;

    /// <summary>A warning is given where more than this share of stays cannot be shortened in full.</summary>
    private const double MaxShareAtFloor = 0.05;

    /// <summary>The changes in the solvers' terms, on top of any that the model has already.</summary>
    public static KernelChanges Resolve(Model model, Changes changes)
    {
        var hazards = new Dictionary<(int From, int To), double>(model.Changes?.Hazards ?? []);
        foreach (((string from, string to), double factor) in changes.Hazards)
        {
            (int, int) transition = TransitionOf(model, from, to, Option.Hazard);
            hazards[transition] = InRange(factor * hazards.GetValueOrDefault(transition, 1), 0, MaxHazardFactor, Option.Hazard);
        }

        var lengths = new Dictionary<int, double>(model.Changes?.Lengths ?? []);
        foreach ((string name, double factor) in changes.Lengths)
        {
            int state = LeavableState(model, name, Option.Length);
            lengths[state] = InRange(factor * lengths.GetValueOrDefault(state, 1), 1 / MaxLengthFactor, MaxLengthFactor, Option.Length);
        }

        var meaning = new Note(NoteCode.Meaning, $"A what-if says what the model implies. It is no evidence of a causal effect.");
        return new KernelChanges(
            hazards,
            lengths,
            [meaning, .. lengths.SelectMany(length => NotesOnFloor(model, length.Key, length.Value))]
        );
    }

    /// <summary>The origins under the changes. Those that shared a state's hazards still do, so that they are drawn once.</summary>
    public static Origin[] Apply(KernelChanges? changes, Origin[] origins)
    {
        if (changes is null)
        {
            return origins;
        }

        var changed = new Dictionary<(StateHazards, int), StateHazards>();
        return Array.ConvertAll(origins, origin => new Origin([.. origin.Kernel.Select(HazardsOf)], PositionsOf(origin.Positions))
        {
            PositionsBySubject = origin.PositionsBySubject?.Select(PositionsOf).ToArray(),
            Counted = origin.Counted,
        });

        Position[] PositionsOf(Position[] positions) => Array.ConvertAll(positions, changes.Apply);

        StateHazards HazardsOf(StateHazards hazards, int state)
        {
            if (!changed.TryGetValue((hazards, state), out StateHazards? known))
            {
                known = changes.Apply(hazards, state);
                changed[(hazards, state)] = known;
            }

            return known;
        }
    }

    /// <summary>The number of a state that an option names, which must not be absorbing.</summary>
    public static int LeavableState(Model model, string name, Option option)
    {
        int state = StateIndex.Of(model.States, name, option);
        if (model.Kernel[state].IsAbsorbing)
        {
            throw new SojournException(ErrorCode.InvalidOption, $"{option}: {Words.Quote(name)} is absorbing. Name a state that is left.");
        }

        return state;
    }

    /// <summary>The states of a transition that an option names, which the model must allow.</summary>
    public static (int From, int To) TransitionOf(Model model, string fromName, string toName, Option option)
    {
        int from = LeavableState(model, fromName, option);
        int to = StateIndex.Of(model.States, toName, option);
        int[] exits = model.Kernel[from].Exits;
        if (!exits.Contains(to))
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{option}: the model has no move from {Words.Quote(fromName)} to {Words.Quote(toName)}. "
                    + $"It leads to {Words.List(exits.Select(exit => model.States[exit]))}."
            );
        }

        return (from, to);
    }

    private static double InRange(double factor, double min, double max, Option option)
    {
        if (factor >= min && factor <= max)
        {
            return factor;
        }

        throw new SojournException(
            ErrorCode.InvalidOption,
            $"{option} takes factors from {Words.Number(min)} to {Words.Rounded(max)}, not {Words.Number(factor)}."
        );
    }

    private static IEnumerable<Note> NotesOnFloor(Model model, int state, double factor)
    {
        int longestAtFloor = (int)Math.Ceiling(1 / factor) - 1;
        double share = longestAtFloor > 0 ? 1 - Math.Exp(model.Kernel[state].Predictive(longestAtFloor).LogSurvival()) : 0;
        if (share > MaxShareAtFloor)
        {
            yield return new Note(
                NoteCode.CoarseStep,
                $"{Option.Length}: {Words.Percent(share)} of stays in {Words.Quote(model.States[state])} would last less than a step, and "
                    + $"count as one, so the change is understated. Use a smaller {Option.Step}.",
                isWarning: true
            );
        }
    }
}
