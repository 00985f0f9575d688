using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Models.Context;

/// <summary>Settles which terms the data allow, and the scales that all states share.</summary>
internal static class ContextOffer
{
    private const ContextTerms AllFamilies = ContextTerms.Auto - 1;

    /// <summary>With fewer turns of a cycle than this, a few batches of work would pass for a season.</summary>
    private const double MinCyclesOffered = 3;

    /// <summary>Subjects count as beginning at different times unless this share begins at one.</summary>
    private const double ShareOfCohort = 0.9;

    private const int CurveKnotCount = 7;
    private const int MinCurveKnots = 4;

    /// <summary>Each group is a coefficient of every transition.</summary>
    private const int MaxGroups = 500;

    // Each cycle's length, and the longest step that can show it.
    private static readonly (Cycle Cycle, Duration Length, Duration MaxStep)[] Calendar =
    [
        (Cycle.Hour, new(1, TimeUnit.Day), new(12, TimeUnit.Hour)),
        (Cycle.Weekday, new(1, TimeUnit.Week), new(1, TimeUnit.Day)),
        (Cycle.Month, new(1, TimeUnit.Year), new(3, TimeUnit.Month)),
    ];

    /// <summary>The scales as far as they follow from the times alone. The design is still empty.</summary>
    public static ContextScales OfTimes(Histories data, FitOptions options)
    {
        TimedStay[] stays = data.TimedStays!;
        var dates = DateGrid.For(data.Grid, [.. stays.Select(stay => stay.Start), .. stays.Select(stay => stay.End)]);
        ContextTerms asked = options.Context ?? ContextTerms.None;
        ContextTerms named = (asked & AllFamilies) | (data.Options.Origin is null ? ContextTerms.None : ContextTerms.Clock);
        double span = data.Latest - dates.Anchor;
        Cycle[] seen = CyclesWithin(data.Grid, span / MinCyclesOffered);

        ContextTerms offered = asked.HasFlag(ContextTerms.Auto) ? AllFamilies : named;
        if (seen.Length == 0 && CohortStart(data) is not null)
        {
            // The date then tells nothing that the subject's own clock does not.
            offered &= named | ~(ContextTerms.Calendar | ContextTerms.Drift);
        }

        if (named.HasFlag(ContextTerms.Calendar))
        {
            seen = RequireCycles(data.Grid, span);
        }

        RequireStepForHolidays(data);
        return new ContextScales
        {
            Offered = offered,
            Named = named,
            Cycles = offered.HasFlag(ContextTerms.Calendar) ? seen : [],
            Design = new Design(groupColumn: null, groupNames: [], covariates: []),
            CurveKnots = [],
            Dates = dates,
            FirstCell = dates.CellOf(stays.Min(stay => stay.Start)) + 1,
            LastCell = dates.LastCellBy(data.Latest),
            Series = SeriesTable.Of(options.Series, data.Grid),
            Holidays = data.Options.CountedHolidays.ToHashSet(),
        };
    }

    /// <summary>Adds the design of the covariates, and gives each distinct profile in its terms.</summary>
    public static ContextScales WithCovariates(
        ContextScales scales,
        Histories data,
        StayPiece[] pieces,
        out Dictionary<string, Profile> encoded
    )
    {
        KeyValuePair<string, double>[] weights = [.. pieces.AggregateBy(piece => piece.Profile, 0.0, (sum, piece) => sum + piece.Weight)];
        Profiles source = data.Profiles with
        {
            Covariates = [.. data.Profiles.Covariates, .. data.Options.Varying],
            Categorical = [.. data.Options.Categorical],
            Texts = [.. weights.Select(profile => profile.Key)],
        };
        var design = new Design(source, [.. weights.Select(profile => profile.Value)]);
        if (design.Groups.Length > MaxGroups)
        {
            throw new SojournException(
                ErrorCode.LimitExceeded,
                $"With context, {Option.By} takes up to {MaxGroups} groups, not {Words.Rounded(design.Groups.Length)}. "
                    + $"Merge some or, if each is one subject, use {Option.Context.Set(ContextTerms.Subject)}."
            );
        }

        encoded = source.Texts.Zip(design.DataProfiles).ToDictionary();
        double[] KnotsOfTerm(Term term, int index) =>
            term.Level is null && scales.Offers(ContextTerms.Curves)
                ? Knots(design.DataProfiles.Select(profile => profile.Terms[index]))
                : [];

        return scales with
        {
            Design = design,
            CurveKnots = [.. design.Terms.Select(KnotsOfTerm)],
        };
    }

    /// <summary>Knots at evenly spaced quantiles of some values, or none if too few of those differ for a curve.</summary>
    public static double[] Knots(IEnumerable<double> values)
    {
        // The outer knots lie a little within the range, so that one stray value does not stretch the curve.
        const double Margin = 0.02;
        double[] sorted = [.. values.Order()];
        double ShareAt(int knot) => Margin + ((1 - (2 * Margin)) * knot / (CurveKnotCount - 1));
        double[] knots = [.. Enumerable.Range(0, CurveKnotCount).Select(knot => sorted[(int)(ShareAt(knot) * sorted.Length)]).Distinct()];
        return knots.Length >= MinCurveKnots ? knots : [];
    }

    /// <summary>The raw time at which nearly all subjects began, or null if they began at different times.</summary>
    public static double? CohortStart(Histories data)
    {
        IEnumerable<double> beginnings = data.Subjects.Select(subject => data.StaysOf(subject)[0].Start);
        (double time, int subjects) = beginnings.CountBy(time => time).MaxBy(together => together.Value);
        return subjects >= ShareOfCohort * data.Subjects.Length ? time : null;
    }

    private static Cycle[] CyclesWithin(TimeGrid grid, double span)
    {
        // A span of whole months or years may fall a few days short of their average length.
        const double Slack = 0.97;
        bool IsShown(Duration length, Duration maxStep) =>
            grid.IsDated && grid.Step.Seconds <= maxStep.Seconds && span + grid.Step.Seconds >= Slack * length.Seconds;

        return [.. Calendar.Where(cycle => IsShown(cycle.Length, cycle.MaxStep)).Select(cycle => cycle.Cycle)];
    }

    private static Cycle[] RequireCycles(TimeGrid grid, double span)
    {
        // One turn of a cycle cannot be told from drift, so it is used only where no other cycle is shown twice.
        Cycle[] cycles = CyclesWithin(grid, span / 2);
        cycles = cycles.Length > 0 ? cycles : CyclesWithin(grid, span);
        if (cycles.Length > 0)
        {
            return cycles;
        }

        Message cause = grid.IsDated
            ? $"a whole day, week or year of data, and a {Option.Step} that is a small part of it"
            : Message.Plain("dates, and the times here are plain numbers");
        throw new SojournException(
            ErrorCode.NotApplicable,
            $"{Option.Context.Set(ContextTerms.Calendar)} needs {cause}. {Option.Context.Set(ContextTerms.Auto)} takes what the data allow."
        );
    }

    private static void RequireStepForHolidays(Histories data)
    {
        if (data.Options.CountedHolidays.Count > 0 && !(data.Grid.IsDated && data.Step.Seconds <= Moment.SecondsPerDay))
        {
            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"{Option.Holidays} needs dates, and a {Option.Step} of a day or less. Give such a step, or leave the holidays out."
            );
        }
    }
}
