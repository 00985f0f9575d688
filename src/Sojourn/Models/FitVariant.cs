namespace Sojourn.Models;

/// <summary>Fits a model of observed stays. Checks refit through this, and so need not know which kinds of model there are.</summary>
internal delegate Model Refit(Histories data, FitOptions options, FitVariant variant, CancellationToken cancellation);

/// <summary>The ways in which a check varies a fit, which a user's options cannot express.</summary>
internal sealed record FitVariant
{
    public static FitVariant None { get; } = new();

    /// <summary>Holds each baseline to a Weibull distribution.</summary>
    public bool WeibullOnly { get; init; }

    /// <summary>Pools all subjects, whatever their covariates and groups.</summary>
    public bool IgnoreCovariates { get; init; }

    /// <summary>Replaces what was settled about a state, given its number. It applies to a fit without covariates.</summary>
    public Func<int, StateSpec, StateSpec>? Respecify { get; init; }
}
