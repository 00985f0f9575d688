using Sojourn.Covariates;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Models.Context;

/// <summary>What fitting a model with context assumed and found, and what should temper trust in it.</summary>
internal static class ContextNotes
{
    public static IEnumerable<Note> Of(ContextModel model)
    {
        var common = new FitNotes(model.Data, model.Structure!, model.Kernel);
        ContextScales scales = model.Fit.Scales;
        return
        [
            .. common.OnStructure(),
            .. common.OnEndOfObservation(),
            .. CovariateNotes.OnFit(scales.Design),
            .. OnTermsKept(model),
            .. OnBatches(model),
            .. OnOrigin(model),
            .. OnHolidays(scales),
            .. scales.Series.Columns.SelectMany(column => OnSeries(column, scales)),
        ];
    }

    public static IEnumerable<Note> OnScenario(ContextView view, Model model)
    {
        Histories subjects = model.Cohort!.Data;
        if (
            view.Scenario.LastTime < view.TimeZeroOfNew
            && view.Assumptions.AsOf is null
            && model.NewSubjects is null
            && subjects.Grid.IsDated
        )
        {
            yield return new Note(
                NoteCode.SeriesRange,
                $"The scenario ends at {subjects.Grid.At(view.Scenario.LastTime.Value)}, before the data do, so only its last values act.",
                isWarning: true
            );
        }

        string[] unknown = [.. view.Scenario.Subjects.Except(subjects.Subjects.Select(subject => subject.Id).OfType<string>())];
        if (unknown.Length > 0)
        {
            Message text = $"The scenario has rows for {Words.List(unknown, 3)}, which are not among the subjects, and have no effect.";
            yield return new Note(NoteCode.SeriesRange, text, isWarning: true);
        }
    }

    private static IEnumerable<Note> OnTermsKept(ContextModel model)
    {
        if (model.Fit.Scales.Offered == ContextTerms.None)
        {
            yield break;
        }

        IEnumerable<TermValue> values = model.Fit.Transitions.SelectMany(transition => ContextValues.Of(transition, model.States));
        string[] kept = [.. values.Select(value => value.Term).Distinct()];
        Message text =
            kept.Length == 0
                ? Message.Plain("No term of the context is used: the data do not call for any, or cannot tell it from the time in state.")
                : $"The hazards use the terms {Words.List(kept)}. The table of the context gives what each does.";
        yield return new Note(NoteCode.ContextUsed, text);
    }

    private static IEnumerable<Note> OnBatches(ContextModel model)
    {
        IEnumerable<StatePosterior> states = model.Fit.States.OfType<StatePosterior>();
        string[] batched =
        [
            .. states.Where(state => state.Transitions.Any(exit => exit.ComesInBatches)).Select(s => model.States[s.State]),
        ];
        if (batched.Length > 0)
        {
            yield return new Note(
                NoteCode.ContextMatters,
                $"Moves out of {Words.List(batched)} come in batches. Forecasts average over those, "
                    + $"so intervals for totals are too narrow. "
                    + $"Add drift to the list of {Option.Context}, as in auto,drift, to keep the batches as shocks.",
                isWarning: true
            );
        }
    }

    private static IEnumerable<Note> OnOrigin(ContextModel model)
    {
        if (model.Data is not { Options.Origin: string column, TimedStays: not null } data)
        {
            yield break;
        }

        string[] origins = Array.ConvertAll(data.Subjects, model.Fit.ReaderOf(model.Cohort!).OriginOf);
        if (origins.Count(origin => origin.Length == 0) is > 0 and int missing)
        {
            Message text =
                $"{Words.Quote(column)} is missing for {Words.Count(missing, "subject")}, whose clocks start at their first rows.";
            yield return new Note(NoteCode.MissingCovariate, text, isWarning: true);
        }

        if (data.Grid.Noun is string unit && origins.Any(origin => !double.IsNaN(Covariate.ParseNumber(origin))))
        {
            yield return new Note(
                NoteCode.DurationUnit,
                $"A number in {Words.Quote(column)} is taken as an age in {unit}s at the subject's first row. For years, write it as 45y."
            );
        }
    }

    private static IEnumerable<Note> OnHolidays(ContextScales scales)
    {
        DateOnly DayOf(int cell) => DateOnly.FromDateTime(Moment.DateOf(scales.Grid.ToCalendar(scales.Dates.TimeOf(cell))));
        if (scales.Holidays.Count > 0 && !scales.Holidays.Any(day => day >= DayOf(scales.FirstCell) && day <= DayOf(scales.LastCell)))
        {
            Message text =
                $"No date of {Option.Holidays} falls within the data, so the effect of a holiday rests on the prior. Add the past ones.";
            yield return new Note(NoteCode.SeriesRange, text, isWarning: true);
        }
    }

    private static IEnumerable<Note> OnSeries(SeriesColumn column, ContextScales scales)
    {
        // The last value stands for as long as the others did.
        string name = Words.Quote(column.Name);
        double spacing = (column.Times[^1] - column.Times[0]) / Math.Max(1, column.Times.Length - 1);
        double lastTime = scales.Dates.TimeOf(scales.LastCell);
        if (column.Times[^1] + (1.5 * spacing) < lastTime)
        {
            yield return new Note(
                NoteCode.SeriesRange,
                $"The series {name} ends at {scales.Grid.At(column.Times[^1])}, before the data do at {scales.Grid.At(lastTime)}. "
                    + $"Its last value is taken to have held since. Extend {Option.Series} to the end of the data.",
                isWarning: true
            );
        }

        if (column.Times[0] > scales.Dates.LatestActingIn(scales.FirstCell))
        {
            yield return new Note(
                NoteCode.SeriesRange,
                $"The series {name} begins at {scales.Grid.At(column.Times[0])}, after the data do. "
                    + $"Its first value is taken to have held before. Extend {Option.Series} to the start of the data.",
                isWarning: true
            );
        }
    }
}
