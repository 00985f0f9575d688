using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Data;

/// <summary>The profiles among the stays. A profile is one combination of a group and of values of the covariates.</summary>
/// <param name="By">The name of the groups' column, if there is one.</param>
/// <param name="Covariates">The names of the covariates.</param>
/// <param name="Categorical">The covariates that are categories even where their values are numbers.</param>
internal sealed record Profiles(string? By, string[] Covariates, string[] Categorical)
{
    /// <summary>ASCII's unit separator. Reading replaces it with a space where a value holds it.</summary>
    public const char Separator = '\u001F';

    /// <summary>The one profile of data without groups or covariates.</summary>
    public static Profiles None { get; } = new(null, [], []);

    /// <summary>Each profile's values, the group's first, with <see cref="Separator"/> between them. An empty value is missing.</summary>
    public string[] Texts { get; init; } = [""];

    /// <summary>Whether there are groups or covariates.</summary>
    public bool Any => By is not null || Covariates.Length > 0;

    /// <summary>The group and the covariates that the options ask for, as yet without values.</summary>
    /// <param name="options">The options that name them.</param>
    /// <param name="observed">The measured columns of a series, which may be categorical too.</param>
    public static Profiles Of(HistoryOptions options, IEnumerable<string> observed)
    {
        if (options.Categorical.Except(observed).Except(options.Covariates).Except(options.Varying).FirstOrDefault() is string stray)
        {
            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"{Option.Categorical}: {Words.Quote(stray)} is not among {Option.Covariates}. Name it in both."
            );
        }

        return new Profiles(options.By, [.. options.Covariates.Where(name => !options.Varying.Contains(name))], [.. options.Categorical]);
    }

    public string GroupOf(int profile)
    {
        string text = Texts[profile];
        int groupEnd = text.IndexOf(Separator, StringComparison.Ordinal);
        return groupEnd >= 0 ? text[..groupEnd] : text;
    }

    public bool HasSameColumns(Profiles other) => By == other.By && Covariates.SequenceEqual(other.Covariates);
}
