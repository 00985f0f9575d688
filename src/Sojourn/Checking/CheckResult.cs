using Sojourn.Diagnostics;

namespace Sojourn;

/// <summary>How a model is checked.</summary>
public sealed record CheckOptions
{
    /// <summary>The backtest's cut-off. By default, the time by which 60% of the transitions had happened.</summary>
    public Moment? Cutoff { get; init; }

    /// <summary>How far the backtest forecasts. By default, the median stay.</summary>
    public Duration? Horizon { get; init; }
}

/// <summary>One score of one model.</summary>
/// <param name="Model"><c>sojourn</c>, <c>markov</c> or <c>weibull</c>.</param>
/// <param name="Metric">Its name, as docs/check.md lists them.</param>
/// <param name="Value">The score.</param>
/// <param name="Se">Its standard error, where it has one.</param>
public sealed record CheckRow(string Model, string Metric, double Value, double? Se);

/// <summary>What one part of the check found, in plain words.</summary>
/// <param name="Question">What was asked.</param>
/// <param name="Text">The answer and, for a concern, what helps.</param>
/// <param name="IsConcern">Whether the answer counts against the model.</param>
public sealed record Verdict(string Question, string Text, bool IsConcern)
{
    /// <summary>What was asked.</summary>
    public string Question { get; init; } = Question;

    /// <summary>The answer and, for a concern, what helps.</summary>
    public string Text
    {
        get => Template.ToString();
        init => Template = Message.Plain(value);
    }

    /// <summary>Whether the answer counts against the model.</summary>
    public bool IsConcern { get; init; } = IsConcern;

    /// <summary>The answer with its options as data, for the command to word with its flags.</summary>
    internal Message Template { get; init; } = Message.Plain(Text);

    /// <summary>Verdicts are equal when they say the same.</summary>
    public bool Equals(Verdict? other) => other is not null && (Question, Text, IsConcern) == (other.Question, other.Text, other.IsConcern);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Question, Text, IsConcern);
}

/// <summary>Forecasts of about one probability, and how often they came true.</summary>
/// <param name="Predicted">Their mean.</param>
/// <param name="Observed">The share that came true, allowing for censoring.</param>
/// <param name="Count">How many there were.</param>
public sealed record CalibrationRow(double Predicted, double Observed, int Count);

/// <summary>The share of subjects in a state, some time after each was first seen.</summary>
/// <param name="Time">That time, in the data's unit.</param>
/// <param name="State">The state.</param>
/// <param name="Observed">The Aalen–Johansen estimate.</param>
/// <param name="Predicted">The model's forecast for the cohort.</param>
/// <param name="Lower">The lower end of its credible band.</param>
/// <param name="Upper">Its upper end.</param>
public sealed record OccupancyRow(double Time, string State, double Observed, double Predicted, double Lower, double Upper);

/// <summary>Whether a model suits its data.</summary>
public sealed class CheckResult
{
    internal CheckResult() { }

    /// <summary>The scores of Sojourn and of simpler models, and the p-values of the tests.</summary>
    public IReadOnlyList<CheckRow> Scores => ScoreList.AsReadOnly();

    /// <summary>What they come to.</summary>
    public IReadOnlyList<Verdict> Verdicts => VerdictList.AsReadOnly();

    /// <summary>The backtest's calibration curve; empty where there was too little to test on.</summary>
    public IReadOnlyList<CalibrationRow> Calibration { get; internal set; } = [];

    /// <summary>Observed against predicted occupancy; empty for fewer than ten subjects.</summary>
    public IReadOnlyList<OccupancyRow> Occupancy { get; internal set; } = [];

    internal List<CheckRow> ScoreList { get; } = [];

    internal List<Verdict> VerdictList { get; } = [];
}
