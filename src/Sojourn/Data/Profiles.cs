namespace Sojourn.Data;

/// <summary>
/// The distinct combinations of group and covariate values among the stays. Each is its values as text, the group's first, with
/// a separator between them; an empty value is missing.
/// </summary>
/// <param name="By">The name of the groups' column, if there is one.</param>
/// <param name="Covariates">The names of the covariates.</param>
/// <param name="Categorical">Those of them that are categories even where their values are numbers.</param>
internal sealed record Profiles(string? By, string[] Covariates, string[] Categorical)
{
    public const char Separator = '\u001F';

    public static Profiles None { get; } = new(null, [], []);

    public string[] Texts { get; init; } = [""];

    public bool Any => By is not null || Covariates.Length > 0;

    public string GroupOf(int profile) =>
        Texts[profile].IndexOf(Separator, StringComparison.Ordinal) is >= 0 and int end ? Texts[profile][..end] : Texts[profile];

    public bool HasSameColumns(Profiles other) => By == other.By && Covariates.SequenceEqual(other.Covariates);
}
