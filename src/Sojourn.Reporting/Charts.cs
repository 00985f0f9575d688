using Sojourn.Reporting.Figures;

namespace Sojourn.Reporting;

/// <summary>Answers as SVG documents. A state has the same colour in every chart of one model.</summary>
public static class Charts
{
    /// <summary>The probability of each state over time, with its band.</summary>
    public static string Svg(SemiMarkovModel model, Answer<ForecastRow> forecast) =>
        AnswerCharts.ToSvg(AnswerCharts.Forecast(model, forecast));

    /// <summary>The head count of each state over time, with its predictive interval.</summary>
    public static string Svg(SemiMarkovModel model, Answer<CensusRow> census) => AnswerCharts.ToSvg(AnswerCharts.Census(model, census));

    /// <summary>A transition matrix as a heat map.</summary>
    public static string Svg(SemiMarkovModel model, Answer<MatrixRow> matrix) => HeatMap.ToSvg(model.States, [("", matrix)]);

    /// <summary>A policy's cost against the age at which it acts, with its band.</summary>
    public static string Svg(SemiMarkovModel model, Answer<PolicyRow> policy) => AnswerCharts.ToSvg(AnswerCharts.Policy(model, policy));

    /// <summary>The probability of having reached some states, with its band.</summary>
    public static string Svg(SemiMarkovModel model, Answer<ReachRow> reach, IEnumerable<string> to) =>
        AnswerCharts.Reach(model, reach, [.. to]).ToSvg();
}
