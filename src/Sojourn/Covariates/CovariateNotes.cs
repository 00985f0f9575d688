using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Covariates;

/// <summary>Warns of covariates and groups that the data say little about: in a fit, in given values and in new subjects.</summary>
internal static class CovariateNotes
{
    /// <summary>A value this far beyond the data, as a share of their range, is more than a larger sample would show by chance.</summary>
    private const double Margin = 0.1;

    public static IEnumerable<Note> OnFit(Design design) => [.. design.Covariates.SelectMany(OnCovariate), .. OnCollinearity(design)];

    /// <summary>For a given group that the data do not have.</summary>
    public static Note UnseenGroup(string group, string[] known) =>
        Warning(
            NoteCode.UnseenGroup,
            $"No group {Words.Quote(group)} was seen, so it gets the law that the groups share, with wider bands."
                + $"{Words.Suggest(group, known)}"
        );

    /// <summary>For a given value outside the range of a numeric covariate. The name and the value are as the user wrote them.</summary>
    public static Note Extrapolation(string name, string value, Covariate covariate) =>
        Warning(
            NoteCode.Extrapolation,
            $"{name} {value} lies outside the data, which run from {Words.Rounded(covariate.Min)} to {Words.Rounded(covariate.Max)}. "
                + $"The answer assumes that its effect goes on in the same way."
        );

    /// <param name="design">The model's covariates.</param>
    /// <param name="profiles">Each new subject's profile, as text.</param>
    public static IEnumerable<Note> OnNewSubjects(Design design, IEnumerable<string> profiles)
    {
        string[][] values = [.. profiles.Select(text => text.Split(Profiles.Separator))];
        if (design.GroupColumn is not null)
        {
            IEnumerable<string> groups = values.Select(own => own[0]).Distinct();
            foreach (string unseen in groups.Where(group => design.GroupNamed(group) == Group.Unseen))
            {
                yield return UnseenGroup(unseen, design.GroupNames);
            }
        }

        foreach ((int index, Covariate covariate) in design.Covariates.Index())
        {
            foreach (Note note in OnValues(covariate, Array.ConvertAll(values, own => own[index + 1])))
            {
                yield return note;
            }
        }
    }

    private static IEnumerable<Note> OnValues(Covariate covariate, string[] values)
    {
        if (covariate.Terms.Length == 0)
        {
            yield break;
        }

        string name = Words.Quote(covariate.Name);
        int missing = values.Count(value => value.Length == 0);
        if (missing > 0)
        {
            Message text = $"{name} is missing for {Words.Count(missing, "new subject")}, and counts as the average there.";
            yield return new Note(NoteCode.MissingCovariate, text, isWarning: true);
        }

        double margin = Margin * (covariate.Max - covariate.Min);
        int outside = values.Select(Covariate.ParseNumber).Count(value => value < covariate.Min - margin || value > covariate.Max + margin);
        if (covariate.Levels is null && outside > 0)
        {
            yield return new Note(
                NoteCode.Extrapolation,
                $"For {Words.Count(outside, "new subject")}, {name} lies well outside the data, which run from "
                    + $"{Words.Rounded(covariate.Min)} to {Words.Rounded(covariate.Max)}. Check its unit: the answers assume that "
                    + $"its effect goes on in the same way.",
                isWarning: true
            );
        }
    }

    private static IEnumerable<Note> OnCovariate(Covariate covariate)
    {
        string name = Words.Quote(covariate.Name);
        if (covariate.MissingStays > 0)
        {
            yield return Warning(
                NoteCode.MissingCovariate,
                $"{name} is missing for {Words.Count(Math.Round(covariate.MissingStays, 2), "stay")}. "
                    + $"They are taken to have its average value, which weakens its effect."
            );
        }

        if (covariate.HasOutlier)
        {
            yield return Warning(
                NoteCode.OutlyingCovariate,
                $"{name} has a value more than ten standard deviations from its mean, which may decide its effect alone. "
                    + $"Is it mistyped, or a code for missing ({Option.Missing})?"
            );
        }

        if (covariate.Terms.Length == 0)
        {
            yield return Warning(
                NoteCode.ConstantCovariate,
                $"{name} is the same for every stay, so it can have no effect and was left out."
            );
        }
    }

    private static IEnumerable<Note> OnCollinearity(Design design)
    {
        if (design.FirstCollinearTerm() is Term term)
        {
            yield return Warning(
                NoteCode.CollinearCovariates,
                $"{Words.Quote(term.Name)} can be worked out from the covariates before it, so the data cannot tell their effects apart. "
                    + $"Forecasts are sound; to read the effects, leave one out."
            );
        }
    }

    private static Note Warning(NoteCode code, Message message) => new(code, message, isWarning: true);
}
