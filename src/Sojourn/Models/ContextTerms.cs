namespace Sojourn;

/// <summary>What hazards may depend on besides the state, the time in it and the covariates. docs/context.md describes each.</summary>
[Flags]
public enum ContextTerms
{
    /// <summary>Nothing else: the paper's process.</summary>
    None = 0,

    /// <summary>The time since the subject's first row, or since its <see cref="HistoryOptions.Origin"/>.</summary>
    Clock = 1,

    /// <summary>The previous state, and the number of earlier transitions.</summary>
    History = 2,

    /// <summary>The hour of the day, the day of the week, the month of the year and holidays.</summary>
    Calendar = 4,

    /// <summary>Slow change and one-off shocks that all subjects share.</summary>
    Drift = 8,

    /// <summary>Each subject's own tendency (frailty).</summary>
    Subject = 16,

    /// <summary>Effects of covariates that are not linear, or that change with the time in state.</summary>
    Curves = 32,

    /// <summary>Every term that the data allow. The evidence decides how much each counts.</summary>
    Auto = 64,
}
