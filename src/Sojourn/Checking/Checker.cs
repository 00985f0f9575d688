using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Models;
using Sojourn.Questions;
using Sojourn.Wording;

namespace Sojourn.Checking;

/// <summary>What the parts of a check share: the model and its stays, the means of fitting again, and the result.</summary>
internal sealed class Checker
{
    /// <summary>So many draws are enough for a forecast that is only compared with another.</summary>
    private const int MaxForecastDraws = 500;

    private readonly Refit refit;

    private Checker(Model model, Refit refit, DrawOptions draws, CancellationToken cancellation)
    {
        if (model.Data is not { TimedStays: TimedStay[] stays } data)
        {
            throw new SojournException(
                ErrorCode.NotApplicable,
                $"A check needs each stay with its times, and this input does not hold them. "
                    + $"Give the rows of data, not a saved model or counts, and no {Option.Observe} or {Option.Sweeps}."
            );
        }

        this.refit = refit;
        Model = model;
        Data = data;
        Stays = stays;
        Draws = draws;
        Cancellation = cancellation;
    }

    public Model Model { get; }

    public Histories Data { get; }

    /// <summary>Every stay, subject by subject, with the states numbered as in the data.</summary>
    public TimedStay[] Stays { get; }

    public DrawOptions Draws { get; }

    public CancellationToken Cancellation { get; }

    public CheckResult Result { get; } = new();

    public static CheckResult Run(Model model, Refit refit, CheckOptions options, DrawOptions draws, CancellationToken cancellation)
    {
        Model whole = model.Whole;
        if (whole.Visits is IVisits visits)
        {
            return VisitCheck.Run(whole, visits, options, draws, cancellation);
        }

        Model stationary = whole.Traits.IsStationary ? whole : refit(whole.Data!, whole.Options!, FitVariant.None, cancellation);
        var checker = new Checker(stationary, refit, draws with { KeepDraws = false, Progress = null }, cancellation);
        if (!whole.Traits.IsStationary)
        {
            checker.Say(
                "What was checked?",
                $"The model without context. A concern about the calendar, age or past may not apply with it."
            );
        }

        Action[] parts =
        [
            () => CrossValidation.Run(checker),
            () => Backtest.Run(checker, options),
            () => OccupancyCheck.Run(checker),
            () => AssumptionTests.Run(checker),
            () => PriorSensitivity.Run(checker),
        ];
        for (int part = 0; part < parts.Length; part++)
        {
            parts[part]();
            draws.Progress?.Report((part + 1.0) / parts.Length);
        }

        return checker.Result;
    }

    /// <summary>The stay's state, numbered as in the model.</summary>
    public int StateOf(in TimedStay stay) => Model.StateFromData(stay.Key.State);

    /// <summary>The stay's key, with its states numbered as in the model.</summary>
    public StayKey KeyOf(in TimedStay stay) => stay.Key.Renumber(Model.Structure!.FromData);

    public bool CanEnd(in TimedStay stay) => !Model.Kernel[StateOf(stay)].IsAbsorbing;

    /// <summary>The indices of the stays that have a term in the likelihood.</summary>
    public int[] InformativeStays() =>
        [.. Enumerable.Range(0, Stays.Length).Where(i => Stays[i].Key.HasLength && CanEnd(Stays[i]) && Stays[i].Weight > 0)];

    /// <summary>The model of all the data, fitted in another way.</summary>
    public Model Refit(FitVariant variant) => refit(Data, Model.Options!, variant, Cancellation);

    /// <summary>The model and its rivals, fitted to some of the stays.</summary>
    /// <param name="stays">Those stays.</param>
    /// <param name="now">The raw time from which a half-life counts back.</param>
    /// <param name="allowAllTransitions">Whether transitions that only the other stays show are taken as possible.</param>
    public Contenders Fit(IEnumerable<TimedStay> stays, double now, bool allowAllTransitions)
    {
        double halfLife = HalfLife.InRawTime(Data.Options, Data.Grid);
        IEnumerable<Tally> weighted = stays.Select(stay => new Tally(stay.Key, stay.Weight * HalfLife.Discount(stay.Start, now, halfLife)));
        Histories part = Data.With(Tally.Sum(weighted));
        FitOptions options = allowAllTransitions ? Model.Options! with { Allow = [.. AllTransitions()] } : Model.Options!;
        return new Contenders(
            refit(part, options, FitVariant.None, Cancellation),
            refit(part, options, new FitVariant { WeibullOnly = true }, Cancellation)
        );
    }

    public Answer<ForecastRow> Forecast(Model model, Start? start, Duration? horizon)
    {
        DrawOptions fewer = Draws with { Draws = Math.Min(Draws.Draws, MaxForecastDraws) };
        return ForecastQuestion.Answer(new Query(model, start, fewer, Cancellation), horizon);
    }

    /// <summary>Records each contender's mean loss, and each rival's excess over Sojourn's. Gives those excesses, by contender.</summary>
    public MeanLoss[] Compare(string metric, ScoredCase[] cases, double[][] losses)
    {
        foreach (Contender contender in Contenders.All)
        {
            MeanLoss loss = MeanLoss.Of(cases, i => losses[(int)contender][i]);
            Score(contender, metric, loss.Mean, loss.StandardError);
        }

        double[] own = losses[(int)Contender.Sojourn];
        MeanLoss[] excesses = Array.ConvertAll(losses, rival => MeanLoss.Of(cases, i => rival[i] - own[i]));
        foreach (Contender rival in Contenders.All.Except([Contender.Sojourn]))
        {
            Score(rival, metric + "_difference", excesses[(int)rival].Mean, excesses[(int)rival].StandardError);
        }

        return excesses;
    }

    public void Score(Contender contender, string metric, double value, double? standardError = null) =>
        Result.ScoreList.Add(new CheckRow(EnumNames.Of(contender), metric, value, standardError));

    /// <summary>Records the verdict on one question.</summary>
    public void Say(string question, Message text, bool isConcern = false) =>
        Result.VerdictList.Add(new Verdict(question, "", isConcern) { Template = text });

    private IEnumerable<(string From, string To)> AllTransitions() =>
        Model.Kernel.SelectMany((hazards, from) => hazards.Exits.Select(to => (Model.States[from], Model.States[to])));
}
