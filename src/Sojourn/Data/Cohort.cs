namespace Sojourn.Data;

/// <summary>The subjects about which questions are asked: those of a model's data, or new ones from which it has learned nothing.</summary>
/// <param name="Data">Their histories.</param>
/// <param name="States">The model's number of each state of those histories.</param>
/// <param name="IsNew">Whether they are new.</param>
internal sealed record Cohort(Histories Data, int[] States, bool IsNew)
{
    public Subject[] Subjects => Data.Subjects;

    /// <summary>Where a subject stands: one position, or several with their probabilities.</summary>
    public Position[] PositionsOf(Subject subject) =>
        subject.PossiblePositions ?? [new(States[subject.State], subject.StepsSeen(Data.Grid), subject.UnknownStart)];

    /// <summary>The group and covariates of a subject's open stay, in the form of <see cref="Profiles.Texts"/>.</summary>
    public string ProfileOf(Subject subject) => Data.Profiles.Texts[subject.Profile];

    /// <summary>The name of a subject's group, as its rows spell it.</summary>
    public string GroupOf(Subject subject) => Data.Profiles.GroupOf(subject.Profile);
}
