using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Models;

/// <summary>The subjects about which questions are asked: those of a model's data, or new ones from which it has learned nothing.</summary>
/// <param name="Data">Their histories.</param>
/// <param name="States">The model's number of each state of those histories.</param>
/// <param name="IsNew">Whether they are new.</param>
internal sealed record Cohort(Histories Data, int[] States, bool IsNew)
{
    public Subject[] Subjects => Data.Subjects;

    /// <summary>New subjects for a model, which must know their states and their levels.</summary>
    public static Cohort OfNew(Model model, Histories data)
    {
        bool fitsGrid = data.Step == model.Grid.Step && data.Grid.IsDated == model.Grid.IsDated;
        if (!fitsGrid || !data.Profiles.HasSameColumns(model.Data?.Profiles ?? Profiles.None))
        {
            throw new SojournException(
                ErrorCode.IncompatibleModels,
                $"New subjects must be read as the model's data were: with {Option.Step} {model.Grid.Step}, the same kind of times, "
                    + $"and the same {Option.Covariates} and {Option.By}."
            );
        }

        int[] states = [.. data.States.Select(name => NumberOf(name, model, data))];
        foreach (Subject subject in data.Subjects.DistinctBy(subject => subject.Profile))
        {
            if (model.FaultOfProfile(data.Profiles.Texts[subject.Profile]) is SojournException fault)
            {
                throw fault.At(InputPlace.OfSubject(subject.Id ?? ""));
            }
        }

        return new Cohort(data, states, IsNew: true);
    }

    /// <summary>Where a subject stands: one position, or several with their probabilities.</summary>
    public Position[] PositionsOf(Subject subject) =>
        subject.PossiblePositions ?? [new(States[subject.State], subject.StepsSeen(Data.Grid), subject.UnknownStart)];

    /// <summary>The name of a subject's group, as its rows spell it.</summary>
    public string GroupOf(Subject subject) => Data.Profiles.GroupOf(subject.Profile);

    private static int NumberOf(string name, Model model, Histories data)
    {
        if (model.States.Any(state => StateIndex.DifferOnlyInCase(state, name)))
        {
            return StateIndex.Of(model.States, name, Option.New);
        }

        string? id = (data.Stays ?? data.OpenStays).FirstOrDefault(stay => stay.State == name).Subject;
        var error = new SojournException(
            ErrorCode.UnknownState,
            $"the model has no state {Words.Quote(name)}.{Words.Suggest(name, model.States)} Its states are {Words.List(model.States)}."
        );
        throw error.At(string.IsNullOrEmpty(id) ? new InputPlace("the new subjects") : InputPlace.OfSubject(id));
    }
}
