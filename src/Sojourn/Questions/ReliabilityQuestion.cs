using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Solvers;
using Sojourn.Time;

namespace Sojourn.Questions;

/// <summary>Reliability, availability, maintainability and both failure rates by time, and the mean times to failure and repair.</summary>
internal sealed class ReliabilityQuestion
{
    private readonly Query query;
    private readonly int horizon;
    private readonly ReliabilityMeasures measures;
    private readonly Estimate[] estimates;
    private readonly AnswerBuilder<QuantityRow> rows = new();
    private double[]? atMeans;

    private ReliabilityQuestion(Query query, int[] available, int[] up, int[] down, int horizon)
    {
        this.query = query;
        this.horizon = horizon;
        measures = new ReliabilityMeasures(query.Origins, up, down, horizon, query.Grid.Step.Value) { Available = available };
        estimates = query.Estimate(measures);
    }

    public static Answer<QuantityRow> Answer(Query query, IEnumerable<string> upStates, string[] plannedStates, Duration? requestedHorizon)
    {
        int[] available = query.States(upStates, Option.Up);
        int[] planned = plannedStates.Length == 0 ? [] : query.States(plannedStates, Option.Planned);
        if (planned.Intersect(available).Any())
        {
            throw new SojournException(ErrorCode.ConflictingOptions, $"A state cannot be in both {Option.Up} and {Option.Planned}.");
        }

        // A planned stop is no failure, so it belongs to the time up in every figure but the availability.
        int[] up = [.. available, .. planned];
        int[] down = [.. Enumerable.Range(0, query.Model.States.Count).Except(up)];
        if (down.Length == 0)
        {
            Message named = $"{Option.Up}";
            if (planned.Length > 0)
            {
                named = $"{Option.Up}, with {Option.Planned},";
            }

            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{named} names every state, so nothing can fail. Leave out the states that count as down."
            );
        }

        int horizon = query.Horizon(
            requestedHorizon,
            (origins, usual) => ReachQuestion.Lengthen(origins, down, usual, ReachQuestion.UsualProbability, query.Cancellation)
        );
        return new ReliabilityQuestion(query, available, up, down, horizon).Tabulate(up, down);
    }

    private Answer<QuantityRow> Tabulate(int[] up, int[] down)
    {
        Spell[] timesUp = Array.ConvertAll(query.Origins, measures.TimeUp);
        Spell[] timesDown = Array.ConvertAll(query.Origins, measures.TimeDown);
        UseExactMeans(ReliabilityCurve.Availability, measures.Available, query.Origins);
        if (measures.StartsUp)
        {
            UseExactMeans(ReliabilityCurve.Reliability, up, Array.ConvertAll(timesUp, spell => spell.Origin));
        }

        if (measures.StartsDown)
        {
            UseExactMeans(ReliabilityCurve.Maintainability, down, Array.ConvertAll(timesDown, spell => spell.Origin));
        }

        AddCurve("reliability", ReliabilityCurve.Reliability, firstTime: 0);
        AddCurve("availability", ReliabilityCurve.Availability, firstTime: 0);
        AddCurve("maintainability", ReliabilityCurve.Maintainability, firstTime: 0);
        AddCurve("failure_rate", ReliabilityCurve.FailureRate, firstTime: 1);
        AddCurve("failure_rate_log", ReliabilityCurve.FailureRateLog, firstTime: 1);
        AddMeanTime("mttf", measures.Failure, timesUp);
        AddMeanTime("mttr", measures.Repair, timesDown);

        if (!query.Model.Traits.IsStationary)
        {
            query.Notes.Add(
                new Note(
                    NoteCode.Meaning,
                    $"With context, the figures are about the present time up or down. Its mean is empty unless nearly all such times "
                        + $"end within {Option.Horizon}. For the times still to come, give {Option.Context.Set(ContextTerms.None)}."
                )
            );
        }
        else if (query.Peers is null)
        {
            query.Notes.Add(new Note(NoteCode.Meaning, Message.Plain(Meaning())));
            query.Notes.AddRange(Moments.Notes(rows.Build([]).TakeLast(2)));
        }

        return rows.Build(query.Notes);
    }

    /// <summary>Replaces the early means of a curve, which is the occupancy of some states from some origins.</summary>
    private void UseExactMeans(ReliabilityCurve curve, int[] states, Origin[] origins)
    {
        if (!measures.IsUncertain)
        {
            return;
        }

        int[] exactUntil = TransitionGraph.ExactUntil(origins);
        int lastExact = Math.Min(horizon, states.Min(state => exactUntil[state]));
        for (int time = 0; time <= lastExact; time++)
        {
            atMeans ??= DrawEngine.AtMeans(measures);
            int cell = measures.Cell(curve, time);
            estimates[cell] = estimates[cell].WithExactMean(atMeans[cell]);
        }
    }

    private void AddCurve(string quantity, ReliabilityCurve curve, int firstTime)
    {
        TimeGrid grid = query.Grid;
        foreach (int time in Enumerable.Range(firstTime, horizon + 1 - firstTime))
        {
            // A hazard of nearly 1 has a huge logarithm, and one of exactly 1 an infinite one.
            Estimate estimate = estimates[measures.Cell(curve, time)];
            bool hasNoMean = curve == ReliabilityCurve.FailureRateLog && double.IsInfinity(estimate.Mean);
            FiniteMoments moments = hasNoMean ? FiniteMoments.None : FiniteMoments.MeanAndVariance;
            rows.Add(estimate.WithOnly(moments), e => QuantityRow.Of(quantity, state: null, grid.Time(time), e));
        }
    }

    private void AddMeanTime(string quantity, SpellCells cells, Spell[] spells)
    {
        Estimate mean = estimates[cells.Mean];
        FiniteMoments moments = query.Model.Traits.IsStationary
            ? spells.Min(spell => Moments.OfPassage(spell.Origin.Kernel, spell.Within))
            : FiniteMoments.MeanAndVariance;
        bool hasShare = query.Model.Data is not null && !double.IsInfinity(mean.Median);
        double? beyondData = hasShare ? Estimate.OrNull(estimates[cells.BeyondData].Median) : null;
        rows.Add(mean.WithOnly(moments), e => QuantityRow.Of(quantity, state: null, time: null, e, beyondData));
    }

    private string Meaning()
    {
        if (!measures.StartsDown)
        {
            return "The start is up, so maintainability and mttr are about the first failure, counted from when it happens.";
        }

        if (!measures.StartsUp)
        {
            return "The start is down, so reliability, the failure rates and mttf are about the first return to an up state, "
                + "counted from when it happens.";
        }

        return "Reliability, the failure rates and mttf are about the subjects that start up; "
            + "maintainability and mttr about those that start down.";
    }
}
