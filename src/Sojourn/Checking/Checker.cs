using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Models;

namespace Sojourn.Checking;

/// <summary>What the parts of a check share: the stays, the means of fitting again, and the result.</summary>
internal sealed class Checker
{
    /// <summary>The models compared, with Sojourn's own first.</summary>
    public static readonly string[] Models = ["sojourn", "markov", "weibull"];

    private Checker(SemiMarkovModel model, DrawOptions draws, CancellationToken cancellation)
    {
        (Model, Draws, Cancellation) = (model, draws, cancellation);
        (Data, Stays) = model.Data is { TimedStays: TimedStay[] stays } data
            ? (data, stays)
            : throw new SojournException(
                "A check needs each stay with its times, and this input does not hold them. Give the rows of data, not a saved model or counts, and no --panel or --observe."
            );
    }

    public SemiMarkovModel Model { get; }

    public Histories Data { get; }

    /// <summary>Every stay, subject by subject, with the states numbered as in the data.</summary>
    public TimedStay[] Stays { get; }

    public DrawOptions Draws { get; }

    public CancellationToken Cancellation { get; }

    public CheckResult Result { get; } = new();

    public static CheckResult Run(SemiMarkovModel model, CheckOptions options, DrawOptions draws, CancellationToken cancellation)
    {
        var checker = new Checker(model.Whole ?? model, draws with { KeepDraws = false, Progress = null }, cancellation);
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

    /// <summary>A weighted mean, and its standard error where the members of a cluster may be alike.</summary>
    public static (double Mean, double Se) Mean(IReadOnlyList<(int Cluster, double Weight)> cases, Func<int, double> value)
    {
        double total = cases.Sum(c => c.Weight),
            mean = cases.Select((c, i) => c.Weight * value(i)).Sum() / total;
        double[] sums =
        [
            .. cases.Index().GroupBy(c => c.Item.Cluster).Select(cluster => cluster.Sum(c => c.Item.Weight * (value(c.Index) - mean))),
        ];
        return (mean, Math.Sqrt(sums.Sum(sum => sum * sum) * sums.Length / Math.Max(1, sums.Length - 1)) / total);
    }

    public int StateOf(in TimedStay stay) => Model.Structure!.FromData[stay.Key.State];

    public bool IsLive(in TimedStay stay) => !Model.Kernel[StateOf(stay)].IsAbsorbing;

    /// <summary>Each model's score, and each simpler one's excess over Sojourn's. Gives those excesses.</summary>
    public (double Mean, double Se)[] Compare(string metric, IReadOnlyList<(int Cluster, double Weight)> cases, double[][] losses)
    {
        (double Mean, double Se)[] excess = [.. losses.Select(own => Mean(cases, i => own[i] - losses[0][i]))];
        Result.ScoreList.AddRange(
            losses
                .Select(own => Mean(cases, i => own[i]))
                .Select((score, model) => new CheckRow(Models[model], metric, score.Mean, score.Se))
        );
        Result.ScoreList.AddRange(
            excess.Select((score, model) => new CheckRow(Models[model], metric + "_difference", score.Mean, score.Se)).Skip(1)
        );
        return excess;
    }

    public void Say(string question, string text, bool isConcern = false) => Result.VerdictList.Add(new Verdict(question, text, isConcern));

    /// <summary>The three models, fitted to some stays. Each gives the kernel for a stay.</summary>
    public Func<StayKey, StateHazards[]>[] Fit(IEnumerable<TimedStay> stays, double now, bool withAllMoves)
    {
        double halfLife = HalfLife.InRawTime(Data.Options, Data.Grid);
        Histories part = Data.With(
            Tally.Sum(stays.Select(stay => new Tally(stay.Key, stay.Weight * HalfLife.Discount(stay.Start, now, halfLife))))
        );
        FitOptions options = !withAllMoves
            ? Model.Options!
            : Model.Options! with
            {
                Allow = [.. Model.Kernel.SelectMany((stay, from) => stay.Exits.Select(to => (Model.States[from], Model.States[to])))],
            };
        (SemiMarkovModel own, SemiMarkovModel weibull) = (
            Fitter.Learn(part, options, Cancellation),
            Fitter.Learn(part, options, Cancellation, weibullOnly: true)
        );
        StateHazards[] markov = [.. own.Kernel.Select(Markov)];
        return [stay => own.KernelOf(stay.Profile), _ => markov, stay => weibull.KernelOf(stay.Profile)];
    }

    private static StateHazards Markov(StateHazards stay) =>
        stay.Risk is not RiskTable risk
            ? stay
            : new KnownHazards(
                stay.Exits,
                [.. risk.Transitions.Select(moves => (moves + 1) / (risk.Transitions.Sum() + risk.Transitions.Length))],
                [HoldingLaw.Geometric(Math.Clamp((risk.EndedStays + 0.5) / (risk.Exposure + 1), 1e-12, 1))]
            );
}
