using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solvers;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>
/// The head count of each state at each time, state after state. In each draw all subjects share one process and are then
/// simulated, so the spread of the counts holds both chance and the uncertainty of the hazards.
/// </summary>
internal sealed class CensusQuestion(Origin[] origins, int horizon) : SummedEstimand(origins)
{
    private const double MaxArrivalsPerStep = 1e9;

    /// <summary>A quantile that should be a whole number may miss it by rounding.</summary>
    private const double Rounding = 1e-9;

    public override int CellCount => Origins[0].Kernel.Length * (horizon + 1);

    public override bool IsUncertain => true;

    public override double ScratchDoubles => Origins.Sum(origin => CensusSimulation<Scalar>.ScratchDoubles(origin, horizon));

    public static Answer<CensusRow> Answer(
        Model model,
        Duration? requestedHorizon,
        Moment? asOf,
        IReadOnlyDictionary<string, double>? arrivals,
        DrawOptions? options,
        CancellationToken cancellation
    )
    {
        var query = new Query(model, options, notes => FindOrigins(model, asOf, arrivals, notes), cancellation);
        if (query.Origins.Length == 0)
        {
            return OfNobody(query);
        }

        int horizon = query.Horizon(requestedHorizon);
        var occupancy = Occupancy.OfEachState(query, horizon);
        Estimate[] counts;
        Estimate[] means;
        if (model.Traits.IsStationary)
        {
            // The simulation gives the interval, but the solver gives the mean with far less noise.
            counts = query.Estimate(new CensusQuestion(query.Origins, horizon));
            means = occupancy.Estimate(query);
        }
        else
        {
            counts = DrawEngine.Run(new SimulatedCensus(query.Origins, horizon), query.Options, cancellation);
            means = counts;
        }

        int states = model.States.Count;
        return new Answer<CensusRow>(counts.Length, EstimateAt, ToRow, query.Notes);

        Estimate EstimateAt(int row)
        {
            int cell = occupancy.Cell(set: row % states, time: row / states);
            return counts[cell] with { Mean = means[cell].Mean };
        }

        CensusRow ToRow(int row, Estimate count)
        {
            // Adding zero turns −0 into 0.
            double lower = Math.Floor(count.Lower + Rounding);
            double upper = Math.Ceiling(count.Upper - Rounding) + 0.0;
            return new CensusRow(model.Grid.Time(row / states), model.States[row % states], count.Mean, lower, upper);
        }
    }

    protected override Evaluator<V> CreateTerm<V>(Origin origin, DrawScope scope) =>
        new CensusSimulation<V>(origin, Array.IndexOf(Origins, origin), horizon, scope);

    /// <summary>One group may well have nobody left, but a whole model with nobody is a mistake.</summary>
    private static Answer<CensusRow> OfNobody(Query query)
    {
        if (!query.Model.IsView)
        {
            throw new SojournException(
                ErrorCode.NoSubjects,
                $"No subject is still open, so there is nobody to count. {Option.Arrivals:STATE=RATE} adds new ones."
            );
        }

        return new AnswerBuilder<CensusRow>().Build(query.Notes);
    }

    private static Origin[] FindOrigins(Model model, Moment? asOf, IReadOnlyDictionary<string, double>? arrivals, List<Note> notes)
    {
        if (arrivals is not { Count: > 0 })
        {
            return new OpenSubjects(model, asOf, notes).Origins;
        }

        OpenSubjects? open = model.Cohort is null ? null : new OpenSubjects(model, asOf, notes);
        Origin[] present = open?.Origins ?? [];
        Model fromTimeZero = open?.SharedTimeZero is double timeZero ? model.Context?.AsOf(timeZero) ?? model : model;
        IEnumerable<Origin> arriving = fromTimeZero.Population.Select(part =>
            new Origin(part.Kernel, [.. arrivals.Select(arrival => Arrivals(model, arrival.Key, arrival.Value, part))])
        );
        return [.. present, .. arriving];
    }

    private static Position Arrivals(Model model, string name, double rate, KernelShare share)
    {
        int state = StateIndex.Of(model.States, name, Option.Arrivals);
        double perStep = rate * model.Grid.Step.Value;
        if (perStep is not (>= 0 and <= MaxArrivalsPerStep))
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.Arrivals} takes rates of zero to a billion a step, not {Words.Number(rate)}."
            );
        }

        return new Position(state, 0, UnknownStart: false, perStep * share.Weight, EveryStep: true) { Past = share.Past };
    }
}
