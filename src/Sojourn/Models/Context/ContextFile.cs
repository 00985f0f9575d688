using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Models.Urns;
using Sojourn.Storage;
using Sojourn.Time;
using Sojourn.Wording;
using static Sojourn.Storage.JsonText;

namespace Sojourn.Models.Context;

/// <summary>The saved form of a <see cref="ContextModel"/>: the scales that fix its design, and each transition's posterior.</summary>
internal static class ContextFile
{
    public const string Key = "terms";

    /// <summary>Present where the stays are not.</summary>
    public const string PastsKey = "pasts";

    /// <summary>No cell, step or count of a sound file is larger.</summary>
    public const int MaxWhole = int.MaxValue / 4;

    public static SavedForm Write(ContextModel model, bool withStays)
    {
        ContextFit fit = model.Fit;
        ContextScales scales = fit.Scales;
        string terms = Object(
            ("offered", Of((int)scales.Offered)),
            ("named", Of((int)scales.Named)),
            ("cycles", List(scales.Cycles.Select(cycle => Of(EnumNames.Of(cycle))))),
            ("anchor", Of(scales.Dates.Anchor)),
            ("onGrid", IfSet(scales.Dates.IsOnGrid)),
            ("cells", Wholes([scales.FirstCell, scales.LastCell])),
            ("cohortStart", fit.CohortStart is double start ? Of(start) : null),
            ("groups", List(scales.Design.GroupNames.Select(Of))),
            ("covariates", List(scales.Design.Covariates.Select(SavedCovariate.Write))),
            ("knots", Table(scales.CurveKnots)),
            ("states", List(fit.States.OfType<StatePosterior>().Select(WriteState)))
        );

        List<(string, string)> members = [(Key, terms)];
        if (!withStays || model.Data!.TimedStays is null)
        {
            members.Add((PastsKey, List(model.Cohort!.Subjects.Select(subject => SavedPasts.Write(fit, model.Cohort, subject)))));
        }

        return new SavedForm(members, model.Pooled.Save().LearnedStates) { NeedsFormat2 = true };
    }

    public static ContextModel Read(JsonPlace file, Histories data, FitOptions options, Refit fitStationary)
    {
        UrnModel pooled = UrnFile.Read(file, data, options);
        JsonPlace terms = file[Key]
            .Only("offered", "named", "cycles", "anchor", "onGrid", "cells", "cohortStart", "groups", "covariates", "knots", "states");
        ContextScales scales = ReadScales(terms, data, options);
        int[] leavable = [.. Enumerable.Range(0, pooled.States.Count).Where(state => !pooled.Kernel[state].IsAbsorbing)];
        var states = new StatePosterior?[pooled.States.Count];
        foreach ((int state, JsonPlace place) in leavable.Zip(terms["states"].Tuple(leavable.Length)))
        {
            states[state] = ReadState(place, state, pooled, scales);
        }

        var fit = new ContextFit(scales, states, terms.Optional("cohortStart")?.Number);
        if (data.TimedStays is null)
        {
            foreach ((Subject subject, JsonPlace place) in data.Subjects.Zip(file[PastsKey].Tuple(data.Subjects.Length)))
            {
                fit.Saved[subject] = SavedPasts.Read(place, fit);
            }
        }

        return new ContextModel(pooled, fit, options, fitStationary);
    }

    public static string Wholes(IEnumerable<int> numbers) => List(numbers.Select(number => Of(number)));

    public static int[] ReadWholes(JsonPlace list, int min, int max)
    {
        int[] numbers = [.. list.Items.Select(item => item.Whole(min, max))];
        RequireRising(list, Array.ConvertAll(numbers, number => (double)number));
        return numbers;
    }

    private static void RequireRising(JsonPlace list, double[] numbers)
    {
        if (numbers.Zip(numbers.Skip(1)).Any(pair => pair.Second <= pair.First))
        {
            throw list.Error(ErrorCode.InvalidJson, $"the numbers must rise.");
        }
    }

    private static double[] ReadKnots(JsonPlace list)
    {
        double[] knots = [.. list.Items.Select(knot => knot.Number)];
        RequireRising(list, knots.Length == 1 ? [0, 0] : knots);
        return knots;
    }

    private static ContextScales ReadScales(JsonPlace terms, Histories data, FitOptions options)
    {
        JsonPlace[] covariates = terms["covariates"].Tuple(data.Profiles.Covariates.Length + data.Options.Varying.Count);
        string[] groups = [.. terms["groups"].Items.Select(group => group.Text).Distinct()];
        var design = new Design(data.Profiles.By, groups, Array.ConvertAll(covariates, SavedCovariate.Read));
        JsonPlace[] cells = terms["cells"].Tuple(2);
        return new ContextScales
        {
            Offered = (ContextTerms)terms["offered"].Whole(0, (int)ContextTerms.Auto),
            Named = (ContextTerms)terms["named"].Whole(0, (int)ContextTerms.Auto),
            Cycles = [.. terms["cycles"].Items.Select(cycle => cycle.Make(() => Choices.Parse<Cycle>(cycle.Text))).Distinct()],
            Design = design,
            CurveKnots = Array.ConvertAll(terms["knots"].Tuple(design.Terms.Length), ReadKnots),
            Dates = new DateGrid(data.Grid, terms["anchor"].Number, terms.Optional("onGrid")?.Flag ?? false),
            FirstCell = cells[0].Whole(-MaxWhole, MaxWhole),
            LastCell = cells[1].Whole(-MaxWhole, MaxWhole),
            Series = SeriesTable.Of(options.Series, data.Grid),
            Holidays = data.Options.CountedHolidays.ToHashSet(),
        };
    }

    private static string WriteState(StatePosterior state)
    {
        StateScales scales = state.Design.Scales;
        return Object(
            ("longest", Of(scales.LongestStay)),
            ("deadlines", Wholes(scales.Deadlines)),
            ("intervals", Wholes(scales.IntervalEnds)),
            ("clock", Wholes(scales.ClockRange)),
            ("clockDeadlines", Wholes(scales.ClockDeadlines)),
            ("previous", Wholes(scales.PreviousStates)),
            ("countsTransitions", IfSet(scales.CountsTransitions)),
            ("moves", List(state.Transitions.Select(SavedTransition.Write)))
        );
    }

    private static StatePosterior ReadState(JsonPlace place, int state, UrnModel pooled, ContextScales shared)
    {
        place.Only("longest", "deadlines", "intervals", "clock", "clockDeadlines", "previous", "countsTransitions", "moves");
        JsonPlace[] clock = place["clock"].Items.Any() ? place["clock"].Tuple(2) : [];
        int firstClock = clock.Length > 0 ? clock[0].Whole(1, MaxWhole) : 0;
        var scales = new StateScales
        {
            LongestStay = place["longest"].Whole(1, MaxWhole),
            Deadlines = ReadWholes(place["deadlines"], 1, MaxWhole),
            IntervalEnds = ReadWholes(place["intervals"], 1, MaxWhole),
            ClockRange = clock.Length > 0 ? [firstClock, clock[1].Whole(firstClock, MaxWhole)] : [],
            ClockDeadlines = ReadWholes(place["clockDeadlines"], 1, MaxWhole),
            PreviousStates = ReadWholes(place["previous"], StayKey.None, pooled.States.Count - 1),
            CountsTransitions = place.Optional("countsTransitions")?.Flag ?? false,
        };

        var design = new StateDesign(scales, shared);
        JsonPlace[] moves = place["moves"].Tuple(pooled.Kernel[state].Exits.Length);
        return new StatePosterior(state, pooled.Kernel[state], Array.ConvertAll(moves, move => SavedTransition.Read(move, design)));
    }
}
