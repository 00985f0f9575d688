namespace Sojourn.Models;

/// <summary>How hazards may change with the time in state.</summary>
internal enum StayShape
{
    /// <summary>Along any smooth curve.</summary>
    Free,

    /// <summary>Not at all, as in a Markov chain.</summary>
    Constant,

    /// <summary>As a power of that time.</summary>
    Weibull,
}

/// <summary>What a check needs of a model that holds its subjects' visits.</summary>
internal interface IVisits
{
    /// <summary>Fits the model again without some subjects, given by their numbers, and scores those.</summary>
    ScoredSubject[] Score(StayShape shape, Func<int, bool> isHeldOut, CancellationToken cancellation);
}

/// <summary>How well a subject's rows were forecast, each from those before it.</summary>
/// <param name="Number">The subject.</param>
/// <param name="Weight">Its weight.</param>
/// <param name="Rows">The number of its rows after the first.</param>
/// <param name="Loss">Minus their log probability.</param>
/// <param name="Forecasts">The forecasts, in order of time.</param>
internal sealed record ScoredSubject(int Number, double Weight, int Rows, double Loss, VisitForecast[] Forecasts);

/// <summary>What was expected at a step, and what happened.</summary>
/// <param name="Step">The step, from the subject's first visit.</param>
/// <param name="Probabilities">Of a row that shows each state, and then of no row.</param>
/// <param name="Outcome">Which of those came true.</param>
/// <param name="IsVisit">Whether a visit was due. Otherwise only entry to an exactly timed state would give a row.</param>
internal sealed record VisitForecast(int Step, double[] Probabilities, int Outcome, bool IsVisit);
