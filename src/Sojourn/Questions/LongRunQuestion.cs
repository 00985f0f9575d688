using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>Long-run shares, mean stays and recurrence times; and, where the process can end, where and when it does.</summary>
internal sealed class LongRunQuestion
{
    private readonly Model model;
    private readonly LongRunMeasures measures;
    private readonly StateHazards[] kernel;
    private readonly Estimate[] estimates;
    private readonly AnswerBuilder<QuantityRow> rows = new();

    // Where every urn is used at most once, the answer at the urns' means is the exact mean. That always holds for a mean
    // stay, and for the other quantities it holds where no state can be entered twice.
    private readonly double[]? atMeans;
    private readonly bool hasNoReturns;

    private LongRunQuestion(Query query)
    {
        model = query.Model;
        measures = new LongRunMeasures(query.Origins, query.Grid.Step.Value);
        kernel = measures.Whole.Kernel;
        estimates = query.Estimate(measures);
        atMeans = measures.IsUncertain && measures.Whole.Uncertainty == Uncertainty.Conjugate ? DrawEngine.AtMeans(measures) : null;
        hasNoReturns = TransitionGraph.ExactUntil(query.Origins).All(until => until == TransitionGraph.AlwaysExact);
    }

    public static Answer<QuantityRow> Answer(Model model, Start? start, DrawOptions? options, CancellationToken cancellation)
    {
        if (!model.Traits.IsStationary)
        {
            throw new SojournException(
                ErrorCode.NotApplicable,
                $"A long run needs a stationary process, and this model's hazards change with time. "
                    + $"Give {Option.Context.Set(ContextTerms.None)}, and no {Option.Varying}, {Option.Series} or {Option.Origin}."
            );
        }

        var query = new Query(model, start ?? ArbitraryStart(model), options, cancellation);
        if (!model.Traits.HasFixedStates)
        {
            throw new SojournException(
                ErrorCode.NotApplicable,
                $"A long run needs states that return or end, and regimes do neither. "
                    + $"For states that return, fit with {Option.HiddenStates:K}."
            );
        }

        var question = new LongRunQuestion(query);
        question.AddSharesAndStays();
        question.AddRecurrenceTimes();
        question.AddEndings();
        if (query.Peers is null)
        {
            query.Notes.AddRange(Moments.Notes(question.rows.Build([])));
        }

        return question.rows.Build(query.Notes);
    }

    /// <summary>A model without subjects needs no start where every state leads to one recurrent class, for any start will do.</summary>
    private static Start? ArbitraryStart(Model model)
    {
        if (model.Data is { FirstStays.Length: > 0 })
        {
            return null;
        }

        var everywhere = new Origin(model.Kernel, [.. model.States.Select((_, state) => new Position(state, 0, UnknownStart: false))]);
        return TransitionGraph.ClosedClasses(everywhere) is [{ Length: > 1 } only] ? Start.From(model.States[only[0]]) : null;
    }

    private void AddSharesAndStays()
    {
        foreach (int state in measures.Whole.Reachable)
        {
            Add("share", [state], EstimateOf(LongRunMeasures.Share(state), hasNoReturns).WithBandAroundMean());
        }

        foreach (int state in measures.Whole.Reachable)
        {
            Estimate meanStay = EstimateOf(measures.MeanStay(state), isExactAtMeans: true).WithOnly(Moments.OfMeanStay(kernel[state]));
            Add("mean_stay", [state], meanStay, estimates[measures.MeanStayBeyondData(state)]);
        }
    }

    private void AddRecurrenceTimes()
    {
        foreach (int[] members in measures.Classes.Where(members => members.Length > 1))
        {
            foreach (int state in members)
            {
                FiniteMoments moments = kernel[state].HasMeanStay
                    ? Moments.OfPassage(kernel, [.. members.Except([state])])
                    : FiniteMoments.None;
                Add("recurrence", [state], estimates[measures.Recurrence(state)].WithOnly(moments));
            }
        }
    }

    private void AddEndings()
    {
        bool neverEnds = measures.Classes is [{ Length: > 1 }];
        if (neverEnds)
        {
            return;
        }

        foreach (int[] members in measures.Classes)
        {
            Add("ends_in", members, EstimateOf(measures.EndsIn(members), hasNoReturns));
        }

        int[] transient = [.. measures.Whole.Reachable.Where(state => measures.IsTransient[state])];
        Estimate timeToEnd = EstimateOf(measures.TimeToEnd, hasNoReturns).WithOnly(Moments.OfPassage(kernel, transient));
        Add("time_to_end", [], timeToEnd, estimates[measures.TimeToEndBeyondData]);
    }

    private Estimate EstimateOf(int cell, bool isExactAtMeans) =>
        atMeans is not null && isExactAtMeans ? estimates[cell].WithExactMean(atMeans[cell]) : estimates[cell];

    private void Add(string quantity, int[] states, Estimate estimate, Estimate? beyondData = null)
    {
        string? names = states.Length == 0 ? null : string.Join(" + ", states.Select(state => model.States[state]));
        double? share = model.Data is not null && beyondData is Estimate beyond ? Estimate.OrNull(beyond.Median) : null;
        rows.Add(estimate, e => QuantityRow.Of(quantity, names, time: null, e, share));
    }
}
