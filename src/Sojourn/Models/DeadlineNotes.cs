using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Models;

/// <summary>Says where many stays end at one step, and whether the fit keeps that.</summary>
internal static class DeadlineNotes
{
    private const int MaxStepsNamed = 4;

    /// <summary>A fitted hazard below this share of the observed one counts as blurred.</summary>
    private const double SharpShare = 0.8;

    public static Note Kept(string state, int[] steps, TimeGrid grid) =>
        new(NoteCode.Deadline, $"{Describe(state, steps, grid)} The fit keeps that sharp.");

    /// <summary>A warning if the fit's hazard falls well short of the data's at a step that stands out.</summary>
    /// <param name="state">The state's name.</param>
    /// <param name="hazards">Its fitted hazards.</param>
    /// <param name="grid">The steps.</param>
    /// <param name="cure">Says that the fit blurs the deadline, and what helps.</param>
    public static IEnumerable<Note> IfBlurred(string state, StateHazards hazards, TimeGrid grid, Message cure)
    {
        RiskTable risk = hazards.Risk!;
        int[] spikes = Spikes.StandingOut(risk);
        if (spikes.Length == 0)
        {
            yield break;
        }

        PredictiveHazards fitted = hazards.Predictive(spikes[^1]);
        int[] blurred = Array.FindAll(spikes, step => fitted.Hazard(step) < SharpShare * risk.Ended(step) / risk.AtRisk(step));
        if (blurred.Length > 0)
        {
            yield return new Note(NoteCode.DeadlineBlurred, $"{Describe(state, blurred, grid)} {cure}", isWarning: true);
        }
    }

    private static string Describe(string state, int[] steps, TimeGrid grid)
    {
        string lengths = string.Join(", ", steps.Take(MaxStepsNamed).Select(step => grid.InWords(step, "time unit")));
        string more = steps.Length > MaxStepsNamed ? " and so on" : "";
        return $"Many stays in {Words.Quote(state)} end after exactly {lengths}{more}, as at a deadline.";
    }
}
