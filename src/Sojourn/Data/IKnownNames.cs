namespace Sojourn.Data;

/// <summary>What a fitted model can answer for, against which the rows of new subjects are checked.</summary>
internal interface IKnownNames
{
    /// <summary>The model's states.</summary>
    IReadOnlyList<string> States { get; }

    /// <summary>Why the model cannot use a profile, given in the form of <see cref="Profiles.Texts"/>; or null if it can.</summary>
    SojournException? FaultOfProfile(string text);

    /// <summary>
    /// The same for a row's values of the tracked columns, each of which is preceded by <see cref="Profiles.Separator"/>.
    /// </summary>
    SojournException? FaultOfTracked(string text);
}
