using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Models;

namespace Sojourn.Questions;

/// <summary>A new stay in one state, step by step, for as long as its curves are worth drawing.</summary>
/// <param name="Points">One for each step from 0.</param>
/// <param name="KaplanMeier">The survival in the data at each of those steps; null where no stay of known length was seen.</param>
/// <param name="Exits">The cumulative incidence of each exit, in the order of the states.</param>
internal sealed record StayCurves(StayPoint[] Points, double[]? KaplanMeier, ExitCurve[] Exits)
{
    /// <summary>The curves end at this quantile of the length of stay, or at the longest stay seen if that is sooner.</summary>
    private const double LastQuantile = 0.99;

    private const int MinSteps = 3;
    private const int MaxSteps = 10_000;

    /// <summary>Stands in for the longest stay seen, where a state has no data.</summary>
    private const int LongestWithoutData = 1000;

    /// <summary>On a fine grid the hazard of a single step is mostly noise, so it is averaged within at most this many bins.</summary>
    private const int MaxHazardBins = 40;

    public static StayCurves Of(Model model, int state, DrawOptions options, CancellationToken cancellation)
    {
        RiskTable? observed = ObservedStays(model, state);
        int steps = StepsWorthDrawing(model, state, observed);
        Estimate[] bands = DrawEngine.Run(new NewStay(model, state, StayMeasure.Survival, steps), options, cancellation);
        PredictiveHazards predictive = model.HazardsOfNewStay(state).Predictive(steps);
        double[] survival = RunningProduct(steps, step => predictive.Survive[step]);
        double[] hazards = BinnedHazards(predictive, steps);

        var points = new StayPoint[steps + 1];
        points[0] = new StayPoint(model.Grid.Time(0), Survival: 1, Lower: 1, Upper: 1, Hazard: 0);
        for (int step = 1; step <= steps; step++)
        {
            Estimate band = bands[step - 1];
            points[step] = new StayPoint(model.Grid.Time(step), survival[step], band.Lower, band.Upper, hazards[step]);
        }

        var exits = new List<ExitCurve>();
        foreach ((int exit, int next) in model.Kernel[state].Exits.Index())
        {
            double[] incidence = predictive.Accumulate(step => survival[step - 1] * predictive.Exit[exit][step]);
            exits.Add(new ExitCurve(model.States[next], incidence));
        }

        return new StayCurves(points, observed is null ? null : KaplanMeierOf(observed, steps), [.. exits]);
    }

    /// <summary>The stays of the data; null where they were only sampled, or where none has a length.</summary>
    private static RiskTable? ObservedStays(Model model, int state)
    {
        var risk = new RiskTable(model.StaysIn(state), model.Kernel[state].Exits);
        return model.Traits.StaysAreObserved && risk.LongestStay > 0 ? risk : null;
    }

    private static int StepsWorthDrawing(Model model, int state, RiskTable? observed)
    {
        int longestSeen = observed?.LongestStay ?? model.Kernel[state].LongestStaySeen;
        int longest = longestSeen > 0 ? longestSeen : LongestWithoutData;
        int quantile = model.HazardsOfNewStay(state).Quantile(LastQuantile) ?? MaxSteps;
        return Math.Clamp(Math.Min(longest, quantile), MinSteps, MaxSteps);
    }

    /// <summary>The running product of the share of the stays at risk that survived. It is level where none was at risk.</summary>
    private static double[] KaplanMeierOf(RiskTable risk, int steps) =>
        RunningProduct(steps, step => risk.AtRisk(step) > 0 ? risk.Survived(step) / risk.AtRisk(step) : 1);

    /// <summary>The products of a factor over steps 1 to s, for each s from 0.</summary>
    private static double[] RunningProduct(int steps, Func<int, double> factor)
    {
        double[] products = new double[steps + 1];
        products[0] = 1;
        for (int step = 1; step <= steps; step++)
        {
            products[step] = products[step - 1] * factor(step);
        }

        return products;
    }

    private static double[] BinnedHazards(PredictiveHazards predictive, int steps)
    {
        int binWidth = 1 + ((steps - 1) / MaxHazardBins);
        double[] hazards = new double[steps + 1];
        for (int first = 1; first <= steps; first += binWidth)
        {
            int count = Math.Min(binWidth, steps + 1 - first);
            double mean = Enumerable.Range(first, count).Average(predictive.Hazard);
            Array.Fill(hazards, mean, first, count);
        }

        return hazards;
    }
}

/// <summary>A stay at one step of its age.</summary>
/// <param name="Time">The age, in the data's unit.</param>
/// <param name="Survival">The predictive probability that the stay outlasts this step.</param>
/// <param name="Lower">The lower end of the survival's credible band.</param>
/// <param name="Upper">Its upper end.</param>
/// <param name="Hazard">The predictive hazard of ending at this step, averaged with its neighbours on a fine grid.</param>
internal sealed record StayPoint(double Time, double Survival, double Lower, double Upper, double Hazard);

/// <summary>By step from 0, the probability that a stay has ended and led to one state.</summary>
internal sealed record ExitCurve(string Next, double[] Incidence);
