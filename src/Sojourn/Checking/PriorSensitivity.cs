using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Models.Urns;
using Sojourn.Wording;

namespace Sojourn.Checking;

/// <summary>How far the forecast moves under other priors: weak ones that expect much shorter and much longer stays.</summary>
internal static class PriorSensitivity
{
    private const double Factor = 4,
        Much = 0.05;

    public static void Run(Checker checker)
    {
        // The other priors know no covariates, so they are set beside a model that knows none either.
        SemiMarkovModel model = checker.Model.Regression is null
            ? checker.Model
            : Fitter.Plain(
                checker.Data,
                checker.Model.Options!,
                (_, spec, stays) => StateLearner.Learn(spec, stays, checker.Cancellation),
                checker.Cancellation
            );
        DrawOptions draws = checker.Draws with { Draws = Math.Min(checker.Draws.Draws, 500) };
        Start? start = checker.Data.FirstStays.Length > 0 ? null : Start.From(model.States[checker.StateOf(checker.Stays[0])]);
        Answer<ForecastRow> own = model.Forecast(start, null, draws, checker.Cancellation);
        (double shift, ForecastRow where) = ((double[])[1 / Factor, Factor])
            .SelectMany(factor =>
            {
                SemiMarkovModel other = Fitter.Plain(
                    checker.Data,
                    model.Options!,
                    (name, spec, stays) => Other(model.Kernel[ModelStructure.Find(model.States, name, Option.From)], spec, stays, factor),
                    checker.Cancellation
                );
                return own.Zip(other.Forecast(start, own[^1].Time, draws, checker.Cancellation), (a, b) => (Math.Abs(a.Mean - b.Mean), a));
            })
            .MaxBy(pair => pair.Item1);

        checker.Result.ScoreList.Add(new CheckRow(Checker.Models[0], "prior_shift", shift, null));
        string points = Words.Count(Math.Round(100 * shift, 1), "point");
        checker.Say(
            "Does the answer lean on the prior?",
            shift > Much
                ? $"Yes: other priors move the chance of {Words.Quote(where.State)} after {model.Grid.Length(where.Time, "time unit")} by {points}. "
                    + "Say what you know with --prior, shorten --horizon, or gather more stays."
                : $"Little: very different priors move no probability of the forecast by more than {points}.",
            shift > Much
        );
    }

    private static UrnPosterior Other(StateHazards fitted, StateSpec spec, List<Tally> stays, double factor)
    {
        double mean = factor * (fitted.Risk!.Exposure + 1) / (fitted.Risk.EndedStays + 1);
        var prior = new StatePrior { Holding = HoldingLaw.Geometric(Math.Clamp(1 / mean, 1e-12, 0.95)), Precision = 1 };
        return StateLearner.Learn(
            spec with
            {
                Prior = prior,
                ExitModel = fitted.Channels > 1 ? ExitModel.ByDuration : ExitModel.Independent,
            },
            stays,
            CancellationToken.None
        );
    }
}
