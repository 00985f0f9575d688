using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Models.Hidden;

/// <summary>What sampling hidden states assumed, and what should temper trust in the result.</summary>
internal static class HiddenNotes
{
    private const int MaxRegimeCountsListed = 3;

    /// <summary>The notes of a model.</summary>
    public static IEnumerable<Note> Of(HiddenPosterior posterior, ModelStructure structure)
    {
        if (posterior.HasRegimes)
        {
            return [OnRegimeCount(posterior, structure.States), OnConvergence(posterior.Convergence)];
        }

        return [.. SeriesStructure.NotesOnAbsorbingStates(structure), OnConvergence(posterior.Convergence)];
    }

    public static Note OnConvergence(Convergence convergence)
    {
        Message message =
            $"The sampler's largest split R-hat is {convergence.RHat:F3}, "
            + $"and its smallest effective sample size {convergence.EffectiveSamples:F0}.";
        if (convergence.IsPoor)
        {
            message =
                $"{message} That is poor, so do not rely on the figures yet. "
                + $"Give more {Option.Sweeps}; if it persists, use a larger {Option.Step} or fewer states.";
        }

        return new Note(NoteCode.Convergence, message, isWarning: convergence.IsPoor);
    }

    public static Note GivenRegimeCount(int regimes) =>
        new(NoteCode.Regimes, $"The regimes' parameters take their likeliest number, {regimes}, as given.");

    public static Note FirstStaysNotSaved() =>
        new(
            NoteCode.FirstStaysMissing,
            $"This file does not hold how first stays of unknown start ended, so each was given its state's average hazard. "
                + $"Fit the model again to keep that.",
            isWarning: true
        );

    public static Note OnLaterRegimes() =>
        new(
            NoteCode.Regimes,
            $"The rows pass through the model's regimes in order, and then through one more at most, whose values were not learned. "
                + $"Fit them again to learn later regimes."
        );

    public static Note BestStateCount(int states) =>
        new(
            NoteCode.HiddenStateCount,
            $"Take {Option.HiddenStates.Set(states)}: the fewest states whose loss is within two standard errors of the lowest."
        );

    private static Note OnRegimeCount(HiddenPosterior posterior, IReadOnlyList<string> states)
    {
        HiddenSample[] samples = posterior.Samples;
        IEnumerable<KeyValuePair<int, int>> likeliestFirst = samples
            .CountBy(posterior.StateCountIn)
            .OrderByDescending(count => count.Value)
            .ThenBy(count => count.Key);
        IEnumerable<string> listed = likeliestFirst
            .Take(MaxRegimeCountsListed)
            .Select(count => $"{count.Key} ({Words.Percent((double)count.Value / samples.Length)})");
        Message message =
            $"The likeliest numbers of regimes so far are {string.Join(", ", listed)}. "
            + $"In forecasts, state {states[^1]} stands for all later ones.";

        // The model has one state more than the most regimes that were sampled.
        bool reachedLimit = states.Count > Regimes.MaxCount;
        if (reachedLimit)
        {
            message = $"{message} The limit of {Regimes.MaxCount} was reached: if regimes return, use {Option.HiddenStates:K}.";
        }

        return new Note(NoteCode.Regimes, message, isWarning: reachedLimit);
    }
}
