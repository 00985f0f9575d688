using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Models.Hidden;

/// <summary>The rules that a series and its options must obey to be fitted.</summary>
internal sealed class HiddenRules
{
    public const int MaxChains = 64;

    private const int MaxStates = 50;
    private const int MinSweeps = 12;
    private const int MaxSweeps = 10_000_000;

    private readonly Series series;
    private readonly HiddenOptions options;

    private HiddenRules(Series series, HiddenOptions options)
    {
        this.series = series;
        this.options = options;
    }

    /// <summary>The rules in the order in which they are tested. Only the first that is broken is reported.</summary>
    private Rule[] All =>
        [
            PanelHasNoHiddenStates,
            PanelNeedsStates,
            ExactNeedsPanel,
            RegimesHaveNoGivenStructure,
            RegimesNeedOneSeries,
            RegimesStartAtFirstRow,
            StateCountIsKnown,
            StateCountIsInRange,
            ChainsAndSweepsAreInRange,
            ThreadsAreInRange,
            ExitModelIsNotAuto,
            NoOptionNeedsObservedStays,
            MeasurementsHaveNoCovariates,
            SamplerHasNoCovariates,
            PanelHasOnlyClock,
            ClockNeedsKnownStarts,
        ];

    private bool NeedsStateCount => !options.Panel && !options.Changepoints;

    private bool DescribesTransitions =>
        options is { Prior: not null } or { Exits: not null } or { Allow.Count: > 0 } or { Absorbing.Count: > 0 };

    /// <summary>Auto only offers what the data allow, which may be nothing.</summary>
    private bool HasContext => options.Context is not (null or ContextTerms.None or ContextTerms.Auto);

    private bool HasCovariates => series.Profiles.Any || HasContext || Array.Exists(series.Tracks, track => track.Weight != 1);

    private Rule PanelHasNoHiddenStates =>
        new(
            options.Panel && (options.States is not null || options.Changepoints || options.Emission is not (null or CategoricalEmission)),
            ErrorCode.ConflictingOptions,
            $"{Option.Panel} takes the states as seen, so it goes with no {Option.HiddenStates} or {Option.Changepoints}, and with no "
                + $"{Option.Emission} but categorical."
        );

    private Rule PanelNeedsStates =>
        new(
            options.Panel && series.Levels is null,
            ErrorCode.ConflictingOptions,
            $"{Option.Panel} needs the state at each visit, and these rows were read as measurements. Leave out {Option.Observe}."
        );

    private Rule ExactNeedsPanel =>
        new(
            options is { Panel: false, Exact.Count: > 0 },
            ErrorCode.ConflictingOptions,
            $"{Option.Exact} applies only with {Option.Panel}."
        );

    private Rule RegimesHaveNoGivenStructure =>
        new(
            options.Changepoints && (options.States is not null || DescribesTransitions),
            ErrorCode.ConflictingOptions,
            $"{Option.Changepoints} infers the regimes, each of which leads to the next. "
                + $"Leave out {Option.HiddenStates}, {Option.Prior}, {Option.Exits}, {Option.Allow} and {Option.Absorbing}."
        );

    private Rule RegimesNeedOneSeries =>
        new(
            options.Changepoints && series.Tracks.Length > 1,
            ErrorCode.ConflictingOptions,
            $"{Option.Changepoints} takes one series, and there are {Words.Rounded(series.Tracks.Length)}. "
                + $"Give each alone, or use {Option.HiddenStates:K} for states that they share."
        );

    private Rule RegimesStartAtFirstRow =>
        new(
            options.Changepoints && series.Options.FirstStayUnknown,
            ErrorCode.ConflictingOptions,
            $"{Option.Changepoints} counts the first regime from the first row. Leave out {Option.FirstStayUnknown}."
        );

    private Rule StateCountIsKnown =>
        new(
            NeedsStateCount && options.States is null && series.Levels is null,
            ErrorCode.MissingOption,
            $"Say how many states there are with {Option.HiddenStates:K}, or give {Option.Changepoints}. "
                + $"{Option.ScoredStates:2,3,4} compares several."
        );

    private Rule StateCountIsInRange =>
        new(
            NeedsStateCount && (options.States ?? series.Levels?.Length) is < 1 or > MaxStates,
            ErrorCode.InvalidOption,
            $"There must be from 1 to {MaxStates} hidden states. Say how many with {Option.HiddenStates:K}."
        );

    private Rule ChainsAndSweepsAreInRange =>
        new(
            options is { Chains: < 1 or > MaxChains } or { Sweeps: < MinSweeps or > MaxSweeps },
            ErrorCode.InvalidOption,
            $"{Option.Chains} must be from 1 to {MaxChains}, and {Option.Sweeps} from {MinSweeps} to ten million."
        );

    private Rule ThreadsAreInRange => new(options.Threads < 1, ErrorCode.InvalidOption, $"{Option.Threads} must be at least 1.");

    private Rule ExitModelIsNotAuto =>
        new(
            options.Exits == ExitModel.Auto,
            ErrorCode.ConflictingOptions,
            $"{Option.Exits.Set(ExitModel.Auto)} needs stays that were seen. Say independent or by-duration."
        );

    private Rule NoOptionNeedsObservedStays =>
        new(
            series.Options is { HalfLife: not null } or { MaxGap: not null } or { UnderWay: not null },
            ErrorCode.ConflictingOptions,
            $"{Option.HalfLife}, {Option.MaxGap} and {Option.UnderWay} need stays that were seen. Leave them out."
        );

    private Rule MeasurementsHaveNoCovariates =>
        new(
            !options.Panel && HasCovariates,
            ErrorCode.ConflictingOptions,
            $"{Option.By}, {Option.Covariates}, {Option.Weight} and {Option.Context} need stays that were seen, or {Option.Panel}, "
                + $"so they do not go with {Option.Observe} alone. Fit each group alone."
        );

    private Rule SamplerHasNoCovariates =>
        new(
            options is { Panel: true, NeedsSampler: true } && (HasCovariates || options.Emission is not null),
            ErrorCode.ConflictingOptions,
            $"{Option.Sweeps}, {Option.Chains}, {Option.Prior} and {Option.Exits.Set(ExitModel.Independent)} have visits sampled, and "
                + $"the sampler takes no covariates, groups, weights, context or misread states. Leave those options out."
        );

    private Rule PanelHasOnlyClock =>
        new(
            options.Context is not (null or ContextTerms.None or ContextTerms.Clock or ContextTerms.Auto)
                || options.Series.Count > 0
                || series.Options.NeedContext,
            ErrorCode.ConflictingOptions,
            $"Where stays were not seen, the only context is {Option.Context.Set(ContextTerms.Clock)}, from the first visit. Leave out "
                + $"other terms, {Option.Series}, {Option.Origin} and {Option.Holidays}. An age at each visit can go in {Option.Varying}."
        );

    private Rule ClockNeedsKnownStarts =>
        new(
            HasContext && series.Options.FirstStayUnknown,
            ErrorCode.ConflictingOptions,
            $"With {Option.Panel}, {Option.FirstStayUnknown} assumes hazards that do not change with the clock. "
                + $"Leave out either it or {Option.Context}."
        );

    public static void Enforce(Series series, HiddenOptions options)
    {
        foreach (Rule rule in new HiddenRules(series, options).All)
        {
            if (rule.IsBroken)
            {
                throw new SojournException(rule.Code, rule.Refusal);
            }
        }
    }

    private sealed record Rule(bool IsBroken, ErrorCode Code, Message Refusal);
}
