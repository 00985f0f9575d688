using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Solvers;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>The long-run cost of ending stays in a state on purpose at each age. See docs/methods.md, "Policies".</summary>
internal sealed class PolicyQuestion(Model model, PolicyOptions policy, CancellationToken cancellation)
{
    private const int MaxAges = 50;

    /// <summary>Without data, the ages reach the step by which this share of stays has ended.</summary>
    private const double NearlyAll = 0.99;

    /// <summary>Where planned moves cut the data short, the ages go on to this multiple of the longest stay.</summary>
    private const double Extension = 1.5;

    /// <summary>The data say little of an age that fewer stays than this have outlasted.</summary>
    private const double MinStaysBeyond = 5;

    private readonly int state = WhatIfs.LeavableState(model, policy.In, Option.In);
    private readonly int move = StateIndex.Of(model.States, policy.Move, Option.Move);

    private StateHazards Learned => model.Kernel[state];

    private bool WasPlanned => Learned.Risk is RiskTable risk && risk.Stays.Any(stay => stay.Key.Next == move);

    public static Answer<PolicyRow> Answer(
        Model model,
        PolicyOptions policy,
        Refit refit,
        DrawOptions? options,
        CancellationToken cancellation
    )
    {
        if (model.Traits is not { IsStationary: true, HasFixedStates: true })
        {
            throw new SojournException(
                ErrorCode.NotApplicable,
                $"A long-run cost needs a stationary process whose states return. Give {Option.Context.Set(ContextTerms.None)}, "
                    + $"and no {Option.Varying}, {Option.Series}, {Option.Origin} or {Option.Changepoints}."
            );
        }

        var question = new PolicyQuestion(model, policy, cancellation);
        return question.Tabulate(new Query(model, options, notes => question.FindOrigins(refit, notes), cancellation));
    }

    private static int RoundStride(int oldest)
    {
        double least = Math.Max(1, (double)oldest / MaxAges);
        double magnitude = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double[] multiples = [1, 2, 5, 10];
        return (int)(magnitude * multiples.First(multiple => multiple * magnitude >= least));
    }

    private Origin[] FindOrigins(Refit refit, List<Note> notes)
    {
        Starts.NoteAveraging(model, notes);
        StateHazards? censored = LearnWithPlannedCensored(refit);
        if (censored is null && WasPlanned && Learned is { Channels: 1, Exits.Length: > 1 })
        {
            Message text =
                $"In this model the planned move and the others from {Words.Quote(policy.In)} come at the same ages, which hides wear. "
                + $"Fit with {Option.Exits.Set(ExitModel.ByDuration)}.";
            notes.Add(new Note(NoteCode.ExitsByDuration, text, isWarning: true));
        }

        return Array.ConvertAll(model.Population, part =>
        {
            StateHazards[] kernel = [.. part.Kernel];
            kernel[state] = ScaledHazards.Of(censored ?? kernel[state], next => next == move ? 0 : 1);
            return new Origin(kernel, [new Position(state, 0, UnknownStart: false, part.Weight)]);
        });
    }

    /// <summary>
    /// Urns tie a state's exits together, so that beyond a planned age the others' intensities are lost in that of the planned move. The
    /// state is therefore learned again with those stays censored. Null where each exit has its own likelihood, or the prior is given.
    /// </summary>
    private StateHazards? LearnWithPlannedCensored(Refit refit)
    {
        bool hasOwnPrior = model.Options?.Prior?.States.ContainsKey(model.States[state]) == true;
        if (!WasPlanned || !model.Traits.IsMergeable || model.Covariates is not null || hasOwnPrior)
        {
            return null;
        }

        bool IsPlanned(StayKey key) => !key.IsCensored && model.StateFromData(key.State) == state && model.StateFromData(key.Next) == move;
        Tally Censored(Tally stay) => IsPlanned(stay.Key) ? stay with { Key = stay.Key with { Next = StayKey.None } } : stay;
        Histories data = model.Data!.With(Tally.Sum(model.Data.Tallies.Select(Censored)));
        return refit(data, model.Options! with { Progress = null }, FitVariant.None, cancellation).Kernel[state];
    }

    private Answer<PolicyRow> Tabulate(Query query)
    {
        RenewalCycle cycle = PolicyCycles.Find(query, query.Origins[0].Kernel, state, move, policy.Costs);
        int[] ages = Ages(query);
        var costs = new PolicyCosts(query.Origins, cycle, ages, query.Grid.Step.Value);
        Estimate[] estimates = query.Estimate(costs);
        NoteBeyondData(query, ages);

        var rows = new AnswerBuilder<PolicyRow>();
        for (int row = 0; row < costs.RowCount; row++)
        {
            double age = row < ages.Length ? query.Grid.Time(ages[row]) : double.PositiveInfinity;
            Estimate cost = estimates[row] with { Share = estimates[costs.RowCount + row].Mean };
            rows.Add(cost, e => new PolicyRow(age, e.Mean, e.Lower, e.Upper, e.Share ?? 0));
        }

        return rows.Build(query.Notes);
    }

    private int[] Ages(Query query)
    {
        int StepsOf(Duration length, Option option) => query.Grid.Steps(length, option, Limits.MaxStaySteps, query.Notes);
        int[] ages = [.. policy.Ages.Select(age => StepsOf(age, Option.At)).Distinct().Order()];
        if (ages.Length == 0)
        {
            int oldest = policy.Horizon is Duration horizon ? StepsOf(horizon, Option.Horizon) : UsualOldest();
            int stride = RoundStride(oldest);
            ages = [.. Enumerable.Range(1, oldest / stride).Select(multiple => multiple * stride)];
        }

        if (ages is [] or [0, ..])
        {
            throw new SojournException(ErrorCode.InvalidOption, $"An age must be one step at least. Mend {Option.At} or {Option.Horizon}.");
        }

        return ages;
    }

    private int UsualOldest()
    {
        int longest = Learned.LongestStaySeen;
        int nearlyAll = HazardMixture.Of(Learned).Quantile(NearlyAll) ?? Math.Max(longest, Horizons.MaxChosen);
        return Learned.Exits.Contains(move) ? (int)Math.Ceiling(Extension * nearlyAll) : nearlyAll;
    }

    private void NoteBeyondData(Query query, int[] ages)
    {
        if (Learned.Risk is not RiskTable risk)
        {
            return;
        }

        int known = Enumerable.Range(1, risk.LongestStay).LastOrDefault(age => risk.AtRisk(age) >= MinStaysBeyond);
        string limit = $"Hardly any stay in {Words.Quote(policy.In)} was seen beyond {query.Grid.InWords(known)}";
        if (WasPlanned)
        {
            Message text =
                $"{limit}, as planned moves cut them short. The costs of later ages, and of never, rest on the prior. "
                + $"To learn them, let some subjects run for longer.";
            query.Notes.Add(new Note(NoteCode.BeyondData, text, isWarning: true));
        }
        else if (ages[^1] > known)
        {
            query.Notes.Add(new Note(NoteCode.BeyondData, $"{limit}. The costs of later ages rest partly on the prior."));
        }
    }
}
