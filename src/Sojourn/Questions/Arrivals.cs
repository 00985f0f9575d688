using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Solvers;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>Who arrives during a census, and how fast.</summary>
/// <param name="Origins">Their kernels, and the states that they enter.</param>
/// <param name="Rates">Their rates; null where those are constant, and so are the weights of the positions.</param>
internal sealed record Arrivals(Origin[] Origins, ArrivalRates? Rates)
{
    private const double MaxPerStep = 1e9;

    /// <summary>New subjects resemble so many of the latest, which gives each state's share to within about 0.02.</summary>
    private const int RecentSubjects = 500;

    public static Arrivals Constant(Model model, IReadOnlyDictionary<string, double> rates)
    {
        (int, double)[] perStep =
        [
            .. rates.Select(rate => (StateIndex.Of(model.States, rate.Key, Option.Arrivals), PerStep(model, rate.Value))),
        ];
        return new Arrivals(OfPopulation(model, perStep), Rates: null);
    }

    public static Arrivals Scheduled(Model model, IReadOnlyList<ArrivalRate> schedule, double timeZero)
    {
        TimeGrid grid = model.Grid;
        double StepsTo(Moment time) =>
            time.IsDate ? grid.Between(timeZero, grid.ToRaw(time, Option.Arrivals)) : time.Value / grid.Step.Value;
        int FirstStepOf(Moment time) => (int)Math.Clamp(Math.Ceiling(StepsTo(time) - grid.Slack), 0, int.MaxValue);
        (int, int, double) ChangeOf(ArrivalRate row) =>
            (FirstStepOf(row.Time), StateIndex.Of(model.States, row.State, Option.Arrivals), PerStep(model, row.Rate));

        var rates = new ScheduledArrivals([.. schedule.OrderBy(row => StepsTo(row.Time)).Select(ChangeOf)]);
        return new Arrivals(OfPopulation(model, [.. rates.States.Select(state => (state, 1.0))]), rates);
    }

    public static Arrivals Learned(Model model, double timeZero, List<Note> notes, CancellationToken cancellation)
    {
        if (
            model.Data is not Histories data
            || (data.TimedStays is null && !Array.Exists(data.Subjects, subject => subject.Rows is not null))
        )
        {
            throw new SojournException(
                ErrorCode.NotApplicable,
                $"Learning arrivals needs the time at which each subject began, which this model does not hold. "
                    + $"Give the data, or a model with {Option.Context}."
            );
        }

        Beginning[] beginnings =
        [
            .. data.Subjects.Select(subject => BeginningOf(data, subject)).OfType<Beginning>().OrderBy(each => each.Time),
        ];
        var rates = new LearnedArrivals(
            data,
            Array.ConvertAll(beginnings, each => (each.Time, each.Subject.Weight)),
            timeZero,
            cancellation
        );
        notes.Add(rates.Note);
        return new Arrivals(Resembling(model, [.. beginnings.Where(each => each.Subject.Weight > 0).TakeLast(RecentSubjects)]), rates);
    }

    private static Position Entering(int state, double weight) => new(state, 0, UnknownStart: false, weight, EveryStep: true);

    private static double PerStep(Model model, double rate)
    {
        double perStep = rate * model.Grid.Step.Value;
        if (perStep is not (>= 0 and <= MaxPerStep))
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.Arrivals} takes rates of zero to a billion a step, not {Words.Number(rate)}."
            );
        }

        return perStep;
    }

    private static Origin[] OfPopulation(Model model, (int State, double Weight)[] entries) =>
        Array.ConvertAll(model.Population, part => new Origin(
            part.Kernel,
            Array.ConvertAll(entries, entry => Entering(entry.State, entry.Weight * part.Weight) with { Past = part.Past })
        ));

    /// <summary>Null for a subject that was under way when it was first seen, and so did not arrive then.</summary>
    private static Beginning? BeginningOf(Histories data, Subject subject)
    {
        if (subject.Rows is Track rows)
        {
            return new Beginning(subject, rows.Times[0], Stay: null);
        }

        return data.StaysOf(subject) is [{ Key: { HasLength: true, Entry: 0 } } first, ..]
            ? new Beginning(subject, first.Start, first.Key)
            : null;
    }

    /// <summary>Origins that begin in the states, and with the covariates, of some subjects. Their weights add up to 1.</summary>
    private static Origin[] Resembling(Model model, Beginning[] recent)
    {
        if (model.Context is IContext context)
        {
            return Array.ConvertAll(context.Like(Array.ConvertAll(recent, each => each.Subject)), part => new Origin(
                part.Kernel,
                [Entering(part.First!.Value.State, part.Weight) with { Past = part.Past }]
            ));
        }

        // Where states are inferred, only their shares among all first stays are known.
        Tally[] stays = model.Traits.StaysAreObserved
            ? Array.ConvertAll(recent, each => new Tally(each.Stay!.Value, each.Subject.Weight))
            : model.Data!.FirstStays;
        double total = stays.Sum(stay => stay.Count);
        Position PositionOf(int i) => Entering(model.StateFromData(stays[i].Key.State), stays[i].Count / total);
        (int, double)[] profiles = Array.ConvertAll(stays, stay => (stay.Key.Profile, stay.Count));
        ProfileCluster[] clusters = model.Cluster(model.Data!.Profiles, profiles, Model.MaxRepresentatives);
        return Array.ConvertAll(clusters, cluster => Origin.Merging(cluster.Kernel, cluster.Members.Select(PositionOf)));
    }

    /// <summary>When a subject began, and its first stay if that was seen.</summary>
    private sealed record Beginning(Subject Subject, double Time, StayKey? Stay);
}
