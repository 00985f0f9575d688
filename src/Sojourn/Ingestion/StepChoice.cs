using Sojourn.Diagnostics;
using Sojourn.Time;

namespace Sojourn.Ingestion;

/// <summary>A step that was chosen for the user.</summary>
/// <param name="Step">Its length.</param>
/// <param name="Reason">Why, in a few words that can follow a comma.</param>
internal sealed record StepChoice(Duration Step, string Reason)
{
    public static Note NoteOn(TimeGrid chosen, string reason) =>
        new(NoteCode.StepChosen, $"Took a step of {chosen.InWords(1)}, {reason}. {Option.Step} changes it.");
}
