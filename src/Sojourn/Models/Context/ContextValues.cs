using System.Globalization;
using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Smoothing;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Models.Context;

/// <summary>One value of a term.</summary>
/// <param name="Term">The term's name.</param>
/// <param name="At">The value.</param>
/// <param name="Row">The entries of its log hazard ratio; or null for the spread of the subjects' own factors.</param>
internal sealed record TermValue(string Term, string At, Entry[]? Row);

/// <summary>The values at which each term that a transition uses is shown.</summary>
internal static class ContextValues
{
    private const int SeriesValuesShown = 7;

    public static IEnumerable<TermValue> Of(TransitionPosterior transition, IReadOnlyList<string> states) =>
        [
            .. OfClock(transition),
            .. OfHistory(transition, states),
            .. OfDates(transition),
            .. OfCurves(transition),
            .. transition.Frailty is null ? [] : new[] { new TermValue("subject", "sd", Row: null) },
        ];

    /// <summary>The name of one place in a cycle.</summary>
    private static string NameOf(Cycle cycle, int place) =>
        cycle switch
        {
            Cycle.Hour => Words.Number(place),
            Cycle.Weekday => DateTimeFormatInfo.InvariantInfo.AbbreviatedDayNames[(place + 1) % 7],
            _ => DateTimeFormatInfo.InvariantInfo.AbbreviatedMonthNames[place],
        };

    private static IEnumerable<TermValue> OfClock(TransitionPosterior transition)
    {
        if (transition.Design.Clock is not ClockAxis clock || !Array.Exists(clock.Terms, transition.Uses))
        {
            return [];
        }

        TimeGrid grid = transition.Design.Shared.Grid;
        return Centred("clock", clock.Ladder.Firsts.Select(step => (Words.Number(grid.Time(step)), clock.RowAt(step))));
    }

    private static List<TermValue> OfHistory(TransitionPosterior transition, IReadOnlyList<string> states)
    {
        SubjectAxis axis = transition.Design.Subject;
        var values = new List<TermValue>();
        if (transition.Uses(axis.PreviousState))
        {
            IEnumerable<string> names = transition.Design.Scales.PreviousStates.Select(state =>
                state == StayKey.None ? "(none)" : states[state]
            );
            values.AddRange(ByCoefficient("previous_state", axis.PreviousState, names));
        }

        if (transition.Uses(axis.Transitions))
        {
            values.AddRange(ByCoefficient("transitions", axis.Transitions, SubjectAxis.TransitionKnots.Select(Words.Number)));
        }

        return values;
    }

    private static List<TermValue> OfDates(TransitionPosterior transition)
    {
        var values = new List<TermValue>();
        if (transition.Design.Date?.Terms is not DateTerms dates)
        {
            return values;
        }

        foreach ((Cycle cycle, PenalisedTerm term) in dates.Cycles.Where(cycle => transition.Uses(cycle.Value)))
        {
            values.AddRange(
                ByCoefficient(EnumNames.Of(cycle), term, Enumerable.Range(0, term.Count).Select(place => NameOf(cycle, place)))
            );
        }

        if (transition.Uses(dates.Holiday))
        {
            values.Add(new TermValue("holiday", "true", [dates.Holiday.At(0)]));
        }

        ContextScales scales = transition.Design.Shared;
        if (transition.Uses(dates.Drift) || transition.Uses(dates.Shocks))
        {
            string StartOf(int period) => scales.Grid.At(scales.Dates.StartOf(dates.LastCellOf(period - 1) + 1)).ToString();
            IEnumerable<int> periods = Enumerable.Range(0, dates.PeriodCount);
            values.AddRange(Centred("drift", periods.Select(period => (StartOf(period), RowOf(row => dates.EncodePeriod(period, row))))));
        }

        foreach (SeriesTerms series in dates.Series)
        {
            double ValueAt(int place) => series.Min + ((series.Max - series.Min) * place / (SeriesValuesShown - 1));
            IEnumerable<double> shown = Enumerable.Range(0, SeriesValuesShown).Select(ValueAt);
            values.AddRange(Centred(series.Term.Name, shown.Select(value => (Shown(value), RowOf(row => series.Encode(value, row))))));
        }

        return values;
    }

    private static List<TermValue> OfCurves(TransitionPosterior transition)
    {
        SubjectAxis axis = transition.Design.Subject;
        ContextScales scales = transition.Design.Shared;
        var values = new List<TermValue>();
        foreach ((int index, Term term) in scales.Design.Terms.Index())
        {
            if (axis.Curves[index] is PenalisedTerm curve)
            {
                (string, Entry[]) AtKnot(double x, int knot) =>
                    (Shown(term.Centre + (term.Scale * x)), [axis.Linear.At(index, x), curve.At(knot)]);
                values.AddRange(Centred(term.Name, scales.CurveKnots[index].Select(AtKnot)));
            }

            // The effect per unit, from the first age of each interval.
            for (int interval = 0; interval < axis.IntervalCount && axis.Changes.Length > 0; interval++)
            {
                (PenalisedTerm changes, int first) = axis.Changes[index];
                string from = Words.Number(scales.Grid.Time(interval == 0 ? 0 : axis.LastStepOf(interval - 1)));
                Entry[] row = [axis.Linear.At(index, 1 / term.Scale), changes.At(first + interval, 1 / term.Scale)];
                values.Add(new TermValue($"{term.Name}:time_in_state", from, row));
            }
        }

        return values;
    }

    private static string Shown(double value) => value.ToString("G6", CultureInfo.InvariantCulture);

    private static Entry[] RowOf(Action<List<Entry>> encode)
    {
        var row = new List<Entry>();
        encode(row);
        return [.. row];
    }

    private static IEnumerable<TermValue> ByCoefficient(string name, PenalisedTerm term, IEnumerable<string> values) =>
        Centred(name, values.Select((value, index) => (value, new[] { term.At(index) })));

    /// <summary>A term's level cannot be told from the baseline's, so each value is shown less the average of all.</summary>
    private static IEnumerable<TermValue> Centred(string name, IEnumerable<(string At, Entry[] Row)> values)
    {
        (string At, Entry[] Row)[] all = [.. values];
        Entry[] lessAverage =
        [
            .. all.SelectMany(value => value.Row)
                .AggregateBy(entry => entry.Column, 0.0, (sum, entry) => sum + entry.Value)
                .Select(sum => new Entry(sum.Key, -sum.Value / all.Length)),
        ];
        return all.Select(value => new TermValue(name, value.At, [.. value.Row, .. lessAverage]));
    }
}
