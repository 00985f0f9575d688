using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Covariates;

/// <summary>The group and the values of covariates that a user gives in place of the subjects' own.</summary>
internal sealed class GivenValues
{
    private readonly Design design;
    private readonly List<Note> notes = [];

    /// <summary>The value of each term of the design, or null if its covariate is not given.</summary>
    private readonly double?[] terms;

    /// <param name="design">The groups and covariates of the model.</param>
    /// <param name="texts">The values, by the name of their column. The case of a name or a value does not matter.</param>
    public GivenValues(Design design, IReadOnlyDictionary<string, string> texts)
    {
        this.design = design;
        Texts = texts;
        terms = new double?[design.Terms.Length];
        foreach ((string name, string value) in texts)
        {
            Set(name, value);
        }
    }

    public IReadOnlyDictionary<string, string> Texts { get; }

    /// <summary>The group, or null if none is given.</summary>
    public Group? Group { get; private set; }

    /// <summary>Warnings of values that the data say little about.</summary>
    public IReadOnlyList<Note> Notes => notes;

    /// <summary>The columns that have an effect and are not given.</summary>
    public string[] ColumnsNotGiven()
    {
        var columns = new List<string>();
        for (int covariate = 0; covariate < design.Covariates.Length; covariate++)
        {
            if (design.Covariates[covariate].Terms.Length > 0 && terms[FirstTermOf(covariate)] is null)
            {
                columns.Add(design.Covariates[covariate].Name);
            }
        }

        string[] covariates = [.. columns.Distinct()];
        return Group is null && design.GroupColumn is string groupColumn ? [.. covariates, groupColumn] : covariates;
    }

    /// <summary>The profile with whatever is given in place of its own.</summary>
    public Profile ApplyTo(Profile profile)
    {
        double[] x = new double[terms.Length];
        for (int term = 0; term < x.Length; term++)
        {
            x[term] = terms[term] ?? profile.Terms[term];
        }

        return new Profile(Group ?? profile.Group, x);
    }

    private static bool EqualIgnoringCase(string first, string second) => first.Equals(second, StringComparison.OrdinalIgnoreCase);

    private static string FindLevel(string[] levels, string name, string value) =>
        Array.Find(levels, level => EqualIgnoringCase(level, value.Trim()))
        ?? throw new SojournException(
            ErrorCode.UnknownLevel,
            $"{Option.Given}: no stay had {name} {Words.Quote(value)}, so its effect is unknown.{Words.Suggest(value, levels)} "
                + $"The levels are {Words.List(levels)}."
        );

    private void Set(string name, string value)
    {
        int covariate = Array.FindIndex(design.Covariates, known => EqualIgnoringCase(known.Name, name));
        if (covariate >= 0)
        {
            SetCovariate(covariate, name, value);
        }
        else if (design.GroupColumn is string groupColumn && EqualIgnoringCase(groupColumn, name))
        {
            SetGroup(value);
        }
        else
        {
            string[] columns = [.. design.Covariates.Select(known => known.Name).Append(design.GroupColumn).OfType<string>()];
            throw new SojournException(
                ErrorCode.UnknownCovariate,
                $"{Option.Given}: {Words.Quote(name)} is not in the model.{Words.Suggest(name, columns)} It has {Words.List(columns)}."
            );
        }
    }

    private void SetGroup(string value)
    {
        Group = design.GroupNamed(value);
        if (Group == Group.Unseen)
        {
            notes.Add(CovariateNotes.UnseenGroup(value, design.GroupNames));
        }
    }

    private void SetCovariate(int index, string name, string value)
    {
        Covariate covariate = design.Covariates[index];
        double number = Covariate.ParseNumber(value);
        string text = value;
        if (covariate.Levels is string[] levels)
        {
            text = FindLevel(levels, name, value);
        }
        else if (double.IsNaN(number))
        {
            throw new SojournException(ErrorCode.InvalidOption, $"{Option.Given}: {name} takes a number, not {Words.Quote(value)}.");
        }
        else if (covariate.Terms.Length > 0 && (number < covariate.Min || number > covariate.Max))
        {
            notes.Add(CovariateNotes.Extrapolation(name, value, covariate));
        }

        int first = FirstTermOf(index);
        for (int term = 0; term < covariate.Terms.Length; term++)
        {
            terms[first + term] = covariate.Terms[term].Encode(text, number);
        }
    }

    private int FirstTermOf(int covariate) => design.Covariates.Take(covariate).Sum(earlier => earlier.Terms.Length);
}
