using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Models.Regression;

/// <summary>Warns of new subjects whose group or values the data say little about.</summary>
internal static class NewProfileNotes
{
    /// <summary>A value this far beyond the data, as a share of their range, is more than a larger sample would show by chance.</summary>
    private const double Margin = 0.1;

    public static IEnumerable<Note> Of(Design design, Cohort cohort)
    {
        string[][] values = Array.ConvertAll(cohort.Subjects, subject => ValuesOf(cohort, subject));
        if (design.GroupColumn is not null)
        {
            IEnumerable<string> groups = values.Select(own => own[0]).Distinct();
            foreach (string unseen in groups.Where(group => design.GroupNamed(group) == Group.Unseen))
            {
                yield return RegressionNotes.UnseenGroup(unseen, design.GroupNames);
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

    public static IEnumerable<Note> OnValues(Covariate covariate, string[] values)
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

    private static string[] ValuesOf(Cohort cohort, Subject subject) =>
        cohort.Data.Profiles.Texts[subject.Profile].Split(Profiles.Separator);
}
