using Sojourn.Cli.Output;
using Sojourn.Diagnostics;

namespace Sojourn.Cli.Commands;

/// <summary>How a run changes the future, and whether it asks for the difference that this makes.</summary>
/// <param name="scenario">Future values, or null.</param>
/// <param name="changes">Factors on hazards and lengths, or null.</param>
/// <param name="wantsDifference">Whether answers are less those without the change.</param>
/// <param name="terminal">Takes the notes.</param>
internal sealed class WhatIf(IReadOnlyList<TimedValues>? scenario, Changes? changes, bool wantsDifference, Terminal terminal)
{
    public bool WantsDifference => wantsDifference;

    /// <summary>The model under the change.</summary>
    public SemiMarkovModel Apply(SemiMarkovModel model)
    {
        SemiMarkovModel changed = scenario is null ? model : model.Under(scenario);
        changed = changes is null ? changed : changed.Changed(changes);
        terminal.Hold(changed.Notes);
        if (wantsDifference)
        {
            terminal.Hold(new Note(NoteCode.Meaning, $"Each figure is the difference from that without the change."));
        }

        return changed;
    }

    /// <summary>The answer under the change, or the difference that it makes.</summary>
    /// <param name="model">The model as it is.</param>
    /// <param name="changed">What <see cref="Apply"/> gave for it.</param>
    /// <param name="options">The user's draws.</param>
    /// <param name="ask">Asks one model.</param>
    public Answer<TRow> Ask<TRow>(
        SemiMarkovModel model,
        SemiMarkovModel changed,
        DrawOptions options,
        Func<SemiMarkovModel, DrawOptions, Answer<TRow>> ask
    )
    {
        if (!wantsDifference)
        {
            return ask(changed, options);
        }

        // Both sides use the same draws, and the band comes from the differences draw by draw.
        DrawOptions keepingDraws = options with { KeepDraws = true };
        return ask(changed, keepingDraws).Minus(ask(model, keepingDraws), options.Level);
    }
}
