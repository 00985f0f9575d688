using Sojourn.Models;
using Sojourn.Reporting.Pages;
using Sojourn.Wording;

namespace Sojourn.Reporting.Sections;

/// <summary>The paragraph that says what was read, and what the model assumes of it.</summary>
internal static class InputDescription
{
    public static string Of(Page page)
    {
        if (!page.Model.Traits.HasFixedStates)
        {
            return "One series. The model assumes that it passes through regimes that never return, "
                + "and that within one its values are independent and alike.";
        }

        if (page.Model.Data is not Histories data)
        {
            string kind = page.Phrases.HasBands ? "what a prior expects" : "a process whose laws are given, so every figure is exact";
            return $"No data: this is {kind}.";
        }

        return $"{CountStays(page.States, data)} {StateAssumption(page.Model)}{ExplainOmissions(page.Model, data)}";
    }

    private static string CountStays(IReadOnlyList<StateSummary> states, Histories data)
    {
        string subjects = data.SubjectCount > 0 ? Words.Count(data.SubjectCount, "subject") + " with " : "";
        string stays = Words.Count(Math.Round(states.Sum(state => state.Stays)), "stay");
        double censored = states.Sum(state => state.OpenStays);
        return $"{subjects}{stays} in {Words.Count(states.Count, "state")}, "
            + $"of which {Words.Rounded(Math.Round(censored))} had not ended when last seen.";
    }

    private static string StateAssumption(SemiMarkovModel model)
    {
        const string SemiMarkov =
            "The model assumes that what happens next depends only on the present state and the time already spent in it";
        if (model.Covariates is not ICovariates covariates)
        {
            return $"{SemiMarkov}.";
        }

        IEnumerable<string> given = covariates.Given.Select(value => $"{value.Key} = {value.Value}");
        return $"{SemiMarkov}, and on {Words.List(given.Concat(covariates.AveragedOver))}.";
    }

    private static string ExplainOmissions(SemiMarkovModel model, Histories data)
    {
        if (!model.Traits.StaysAreObserved)
        {
            return " The stays were not seen but inferred, so their numbers are estimates, and there is no check against them.";
        }

        return data.Stays is null ? " The rows themselves were not at hand, so the sample of histories and the check are left out." : "";
    }
}
