using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Wording;

namespace Sojourn.Checking;

/// <summary>How far the forecast moves under other priors: weak ones that expect much shorter and much longer stays.</summary>
internal static class PriorSensitivity
{
    private const string Question = "Does the answer lean on the prior?";

    /// <summary>A probability that moves by more than this is a concern.</summary>
    private const double MaxShift = 0.05;

    /// <summary>A hazard of 1 would rule out every stay of more than one step.</summary>
    private const double MaxHazard = 0.95;

    /// <summary>The other priors' mean stays, as multiples of the data's.</summary>
    private static readonly double[] Factors = [0.25, 4];

    public static void Run(Checker checker)
    {
        // The other priors know no covariates, so they are set beside a model that knows none either.
        Model model = checker.Model.Covariates is null ? checker.Model : checker.Refit(new FitVariant { IgnoreCovariates = true });
        Start? start = checker.Data.FirstStays.Length > 0 ? null : Start.From(model.States[checker.StateOf(checker.Stays[0])]);
        Answer<ForecastRow> own = checker.Forecast(model, start, horizon: null);

        var shifts = new List<(double Size, ForecastRow Row)>();
        foreach (double factor in Factors)
        {
            var variant = new FitVariant
            {
                IgnoreCovariates = true,
                Respecify = (state, spec) => WithWeakPrior(spec, model.Kernel[state], factor),
            };
            Answer<ForecastRow> other = checker.Forecast(checker.Refit(variant), start, own[^1].Time);
            shifts.AddRange(own.Zip(other, (row, shifted) => (Math.Abs(row.Mean - shifted.Mean), row)));
        }

        (double shift, ForecastRow where) = shifts.MaxBy(candidate => candidate.Size);
        checker.Score(Contender.Sojourn, "prior_shift", shift);
        string points = Words.Count(Math.Round(100 * shift, 1), "point");
        if (shift > MaxShift)
        {
            string when = model.Grid.Length(where.Time, "time unit");
            checker.Say(
                Question,
                $"Yes: other priors move the chance of {Words.Quote(where.State)} after {when} by {points}. "
                    + $"Say what you know with {Option.Prior}, shorten {Option.Horizon}, or gather more stays.",
                isConcern: true
            );
            return;
        }

        checker.Say(Question, $"Little: very different priors move no probability of the forecast by more than {points}.");
    }

    /// <summary>A geometric prior with a precision of 1, which is worth one stay, with the fitted model's own kind of exits.</summary>
    private static StateSpec WithWeakPrior(StateSpec spec, StateHazards fitted, double factor)
    {
        double meanStay = factor * (fitted.Risk!.Exposure + 1) / (fitted.Risk.EndedStays + 1);
        double hazard = Math.Clamp(1 / meanStay, Contenders.MinHazard, MaxHazard);
        return spec with
        {
            Prior = new StatePrior { Holding = HoldingLaw.Geometric(hazard), Precision = 1 },
            ExitModel = fitted.Channels > 1 ? ExitModel.ByDuration : ExitModel.Independent,
        };
    }
}
