namespace Sojourn.Checking;

/// <summary>A backtest's forecasts in bins of probability, each with how often they came true.</summary>
internal sealed class Calibration
{
    private const int BinCount = 10;

    /// <summary>States that were rightly ruled out are left out, or they would fill the lowest bin.</summary>
    private const double RuledOut = 1e-9;

    /// <summary>A bin is astray when it is off by more than this and three standard errors together.</summary>
    private const double Tolerance = 0.05;

    /// <param name="cases">What happened.</param>
    /// <param name="forecasts">By case, the probability of each state.</param>
    public Calibration(BacktestCase[] cases, double[][] forecasts)
        : this(cases.Zip(forecasts, (one, forecast) => (forecast, one.Outcome, one.Weight))) { }

    public Calibration(IEnumerable<(double[] Forecast, int? Outcome, double Weight)> cases)
    {
        IEnumerable<Prediction> predictions = cases
            .SelectMany(one => one.Forecast.Select((p, state) => new Prediction(p, state == one.Outcome, one.Weight)))
            .Where(prediction => prediction.Probability > RuledOut || prediction.CameTrue);
        Bins = [.. predictions.GroupBy(BinOf).OrderBy(bin => bin.Key).Select(Summarise)];
    }

    public CalibrationRow[] Bins { get; }

    /// <summary>The gap between forecast and outcome, averaged over the bins by their counts.</summary>
    public double MeanError => Bins.Sum(bin => bin.Count * Gap(bin)) / Bins.Sum(bin => bin.Count);

    public bool IsAstray => Bins.Any(bin => Gap(bin) > Tolerance + (3 * Math.Sqrt(bin.Predicted * (1 - bin.Predicted) / bin.Count)));

    private static double Gap(CalibrationRow bin) => Math.Abs(bin.Observed - bin.Predicted);

    private static int BinOf(Prediction prediction) => Math.Min(BinCount - 1, (int)(prediction.Probability * BinCount));

    private static CalibrationRow Summarise(IEnumerable<Prediction> bin)
    {
        double weight = bin.Sum(prediction => prediction.Weight);
        double predicted = bin.Sum(prediction => prediction.Weight * prediction.Probability);
        double observed = bin.Where(prediction => prediction.CameTrue).Sum(prediction => prediction.Weight);
        return new CalibrationRow(predicted / weight, observed / weight, bin.Count());
    }

    private readonly record struct Prediction(double Probability, bool CameTrue, double Weight);
}
