using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Models.Context;

/// <summary>What a user has set about the future and about new subjects.</summary>
/// <param name="Given">The values that replace the subjects' own, by the name of their column.</param>
/// <param name="Scenario">Future values.</param>
/// <param name="AsOf">The raw time at which a new subject starts, if it was given.</param>
internal sealed record Assumptions(IReadOnlyDictionary<string, string> Given, IReadOnlyList<TimedValues> Scenario, double? AsOf)
{
    public static readonly Assumptions None = new(new Dictionary<string, string>(), [], AsOf: null);
}

/// <summary>A fit with context as seen under some assumptions. It makes the kernel of each subject.</summary>
internal sealed class ContextView
{
    private readonly DateAxis?[] dates;

    public ContextView(ContextFit fit, Histories data, Assumptions assumptions)
    {
        Fit = fit;
        Assumptions = assumptions;
        ContextScales scales = fit.Scales;
        bool IsOrigin(string name) => name.Equals(data.Options.Origin, StringComparison.OrdinalIgnoreCase);
        bool IsSeries(string name) => scales.Series.IndexOf(name) >= 0;
        bool IsOnlyOrigin(string name) => IsOrigin(name) && !scales.Design.Covariates.Any(covariate => IsOrigin(covariate.Name));
        Given = new GivenValues(
            scales.Design,
            assumptions.Given.Where(given => !IsSeries(given.Key) && !IsOnlyOrigin(given.Key)).ToDictionary()
        );

        // A given value of a series holds from just after the data.
        Moment afterData = scales.Grid.At(scales.Dates.StartOf(scales.LastCell + 1));
        Dictionary<string, object?> held = assumptions
            .Given.Where(given => IsSeries(given.Key))
            .ToDictionary(g => g.Key, g => (object?)g.Value);
        Scenario = new Scenario(
            held.Count == 0 ? assumptions.Scenario : [new TimedValues(afterData, held), .. assumptions.Scenario],
            fit,
            data
        );
        DateAxis? DatesOf(StatePosterior? state) =>
            state?.Design.Date is DateAxis axis && !ReferenceEquals(Scenario.Series, scales.Series)
                ? new DateAxis(axis.Terms, scales, Scenario.Series)
                : state?.Design.Date;
        dates = Array.ConvertAll(fit.States, DatesOf);

        // Where subjects share no clock but their own, a scenario that ends within the data is on that clock.
        bool isOnOwnClock = !scales.HasDates && Scenario.LastTime < data.Latest;
        TimeZeroOfNew = assumptions.AsOf ?? (isOnOwnClock ? fit.CohortStart : null) ?? data.Latest;
        if (assumptions.Given.FirstOrDefault(given => IsOrigin(given.Key)).Value is string origin)
        {
            GivenClock = ClockFrom(origin, scales.Grid);
        }
    }

    public ContextFit Fit { get; }

    public Assumptions Assumptions { get; }

    /// <summary>The given group and covariates.</summary>
    public GivenValues Given { get; }

    public Scenario Scenario { get; }

    /// <summary>The raw time at which a subject starts that has no history.</summary>
    public double TimeZeroOfNew { get; }

    /// <summary>The clock of such a subject as its stay begins, if its origin was given.</summary>
    public int? GivenClock { get; }

    /// <summary>The kernel of a subject with a history.</summary>
    public StateHazards[] KernelOf(Cohort cohort, Subject subject, double timeZero)
    {
        SubjectTotal[][] totals = Fit.TotalsOf(cohort, subject);
        OwnFactor[] FactorsIn(StatePosterior state) =>
            [.. state.Transitions.Zip(totals[state.State], (transition, total) => OwnFactor.Of(transition.Frailty, total))];

        Profile profile = Given.ApplyTo(Fit.Scales.Design.Encode(Fit.LatestProfileOf(cohort, subject)));
        return KernelOf(OutlookOf(profile, subject.Id, timeZero) with { Key = KeyOf(subject) }, FactorsIn);
    }

    /// <summary>The kernel of a subject without one, given its covariates and its factors in each state that has any.</summary>
    public StateHazards[] KernelOf(Profile profile, Func<StatePosterior, OwnFactor[]> factorsIn) =>
        KernelOf(OutlookOf(profile, id: null, TimeZeroOfNew), factorsIn);

    /// <summary>A hash that is the same in every run. A subject that was saved without its id is told by its times.</summary>
    private static ulong KeyOf(Subject subject)
    {
        string name = subject.Id ?? $"{Words.Number(subject.Start)} {Words.Number(subject.Seen)} {subject.State} {subject.Profile}";
        return name.Aggregate(0UL, (key, letter) => SplitMix.Fork(key, letter));
    }

    private int ClockFrom(string origin, TimeGrid grid)
    {
        if (SubjectReader.StepsSince(origin, TimeZeroOfNew, grid) is not (>= 0 and <= Limits.MaxStaySteps and double steps))
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.Given}: the column of {Option.Origin} takes an age, or a date before time 0, not {Words.Quote(origin)}."
            );
        }

        return (int)TimeGrid.RoundHalfUp(steps);
    }

    private Outlook OutlookOf(Profile profile, string? id, double timeZero) =>
        new(Fit.Scales.Dates.LastCellBy(timeZero), Scenario.ProfilesOf(profile, id, timeZero));

    private StateHazards[] KernelOf(Outlook outlook, Func<StatePosterior, OwnFactor[]> factorsIn)
    {
        StateHazards HazardsOf(StatePosterior? state) =>
            state is null
                ? KnownHazards.Absorbing
                : new ContextHazards(state, dates[state.State], outlook, state.HasFrailty ? factorsIn(state) : null);

        return Array.ConvertAll(Fit.States, HazardsOf);
    }
}
