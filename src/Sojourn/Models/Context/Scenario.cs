using Sojourn.Covariates;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Models.Context;

/// <summary>Future values of the series and of the varying covariates, checked against a model.</summary>
internal sealed class Scenario
{
    private readonly ContextScales scales;
    private readonly List<Note> notes = [];

    // The rows that set varying covariates: those of all subjects, and each subject's own.
    private readonly Change[] common;
    private readonly ILookup<string, Change> own;

    /// <param name="rows">The scenario.</param>
    /// <param name="fit">The model.</param>
    /// <param name="data">Its data.</param>
    public Scenario(IReadOnlyList<TimedValues> rows, ContextFit fit, Histories data)
    {
        scales = fit.Scales;
        SeriesColumn[] columns = [.. scales.Series.Columns];
        var changes = new List<Change>();
        foreach (string name in rows.SelectMany(row => row.Values.Keys).Distinct(StringComparer.OrdinalIgnoreCase))
        {
            TimedValues[] filled = [.. rows.Where(row => SeriesColumn.TextIn(row, name).Length > 0)];
            if (scales.Series.IndexOf(name) is >= 0 and int column)
            {
                SeriesTerms terms = fit.Transitions.First().Design.Date!.Terms.Series[column];
                columns[column] = columns[column].FollowedBy(SeriesOf(name, filled, terms));
            }
            else
            {
                changes.AddRange(ChangesOf(name, filled, data.Options.Varying));
            }
        }

        Series = columns.SequenceEqual(scales.Series.Columns) ? scales.Series : new SeriesTable(columns);
        common = [.. changes.Where(change => change.Subject is null)];
        own = changes.Where(change => change.Subject is not null).ToLookup(change => change.Subject!);
        LastTime = rows.Select(row => (double?)scales.Grid.ToRaw(row.Time, Option.Scenario)).Max();
    }

    /// <summary>The series of the fit, continued by the scenario.</summary>
    public SeriesTable Series { get; }

    /// <summary>The raw time of its last row, if it has any.</summary>
    public double? LastTime { get; }

    public IEnumerable<string> Subjects => own.Select(changes => changes.Key);

    public IReadOnlyList<Note> Notes => notes;

    /// <summary>A subject's covariates from time 0 on.</summary>
    /// <param name="present">Those that it has.</param>
    /// <param name="id">Its id, if it has one.</param>
    /// <param name="timeZero">The raw time of time 0.</param>
    public (int Time, Profile Profile)[] ProfilesOf(Profile present, string? id, double timeZero)
    {
        // Of two rows at one time, the subject's own comes later and so prevails.
        List<(int Time, Profile Profile)> profiles = [(int.MinValue, present)];
        foreach (Change change in common.Concat(id is null ? [] : own[id]).OrderBy(change => change.Time))
        {
            double[] terms = [.. profiles[^1].Profile.Terms];
            change.Terms.CopyTo(terms, change.FirstTerm);
            int time = scales.HasDates
                ? scales.Dates.FirstCellUnder(change.Time) - scales.Dates.LastCellBy(timeZero)
                : (int)
                    Math.Clamp(
                        Math.Ceiling(scales.Grid.Between(timeZero, change.Time) - scales.Grid.Slack),
                        -int.MaxValue / 4,
                        int.MaxValue / 4
                    );
            if (profiles[^1].Time == time)
            {
                profiles.RemoveAt(profiles.Count - 1);
            }

            profiles.Add((time, present with { Terms = terms }));
        }

        return [.. profiles];
    }

    private SeriesColumn SeriesOf(string name, TimedValues[] rows, SeriesTerms terms)
    {
        if (Array.Exists(rows, row => row.Subject is not null))
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.Scenario}: {Words.Quote(name)} is a series, which acts on all subjects alike. Give its rows without an id."
            );
        }

        var column = SeriesColumn.Of(name, rows, scales.Grid, Option.Scenario);
        NoteRange(name, column.Values, terms.Min, terms.Max);
        return column;
    }

    private IEnumerable<Change> ChangesOf(string name, TimedValues[] rows, IReadOnlyList<string> varying)
    {
        Covariate[] covariates = scales.Design.Covariates;
        int index = Array.FindLastIndex(covariates, covariate => covariate.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (index < covariates.Length - varying.Count)
        {
            string[] known = [.. scales.Series.Columns.Select(column => column.Name), .. varying];
            string choices = known.Length > 0 ? $" It has {Words.List(known)}." : "";
            throw new SojournException(
                ErrorCode.UnknownCovariate,
                $"{Option.Scenario}: {Words.Quote(name)} is not among the model's {Option.Series} or {Option.Varying}."
                    + $"{Words.Suggest(name, known)}{choices}"
            );
        }

        Covariate covariate = covariates[index];
        string[] texts = Array.ConvertAll(rows, row => SeriesColumn.TextIn(row, name));
        if (texts.Select(covariate.FaultOf).FirstOrDefault(fault => fault is not null) is SojournException fault)
        {
            throw new SojournException(fault.Kind, $"{Option.Scenario}: {fault.Template}");
        }

        if (covariate is { Levels: null, Terms.Length: > 0 })
        {
            NoteRange(name, Array.ConvertAll(texts, Covariate.ParseNumber), covariate.Min, covariate.Max);
        }

        int firstTerm = covariates.Take(index).Sum(earlier => earlier.Terms.Length);
        double[] Encode(string text) => Array.ConvertAll(covariate.Terms, term => term.Encode(text, Covariate.ParseNumber(text)));
        return rows.Zip(texts, (row, text) =>
            new Change(row.Subject, scales.Grid.ToRaw(row.Time, Option.Scenario), firstTerm, Encode(text))
        );
    }

    private void NoteRange(string name, double[] values, double min, double max)
    {
        if (values.Length > 0 && (values.Min() < min || values.Max() > max))
        {
            double furthest = values.MaxBy(value => Math.Max(min - value, value - max));
            notes.Add(
                new Note(
                    NoteCode.Extrapolation,
                    $"The scenario takes {Words.Quote(name)} to {Words.Rounded(furthest)}, outside the data, which run from "
                        + $"{Words.Rounded(min)} to {Words.Rounded(max)}. The answer assumes that its effect goes on in the same way.",
                    isWarning: true
                )
            );
        }
    }

    /// <summary>New values of one covariate's terms, from a raw time on, for one subject or for all.</summary>
    private sealed record Change(string? Subject, double Time, int FirstTerm, double[] Terms);
}
