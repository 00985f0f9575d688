using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Diagnostics;

namespace Sojourn.Models.Context;

/// <summary>All that a model with context has learned, which its views share.</summary>
/// <param name="Scales">What all states have in common.</param>
/// <param name="States">Each state's posterior; null for an absorbing one.</param>
/// <param name="CohortStart">The raw time at which the subjects began, if nearly all began together.</param>
internal sealed record ContextFit(ContextScales Scales, StatePosterior?[] States, double? CohortStart)
{
    /// <summary>What a model that was saved without its stays keeps of each subject's.</summary>
    public Dictionary<Subject, SavedSubject> Saved { get; } = new(ReferenceEqualityComparer.Instance);

    public IEnumerable<TransitionPosterior> Transitions => States.SelectMany(state => state?.Transitions ?? []);

    public bool HasFrailty => Array.Exists(States, state => state?.HasFrailty == true);

    /// <summary>Learns the terms of every state.</summary>
    /// <param name="pooled">The model of the same data without context or covariates.</param>
    /// <param name="options">What to offer.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ContextFit Learn(Model pooled, FitOptions options, CancellationToken cancellation)
    {
        Histories data = pooled.Data!;
        ContextScales scales = ContextOffer.OfTimes(data, options);
        var reader = new SubjectReader(pooled.Cohort!, scales.HasDates ? scales.Dates : null);
        IEnumerable<StayPiece> all = data.Subjects.SelectMany(reader.PiecesOf);
        StayPiece[] pieces = [.. all.Where(piece => !pooled.Kernel[piece.State].IsAbsorbing)];
        if (pieces.Length == 0)
        {
            throw new SojournException(
                ErrorCode.TooLittleData,
                $"No stay was seen for a whole step, so there is nothing to learn context from."
            );
        }

        scales = ContextOffer.WithCovariates(scales, data, pieces, out Dictionary<string, Profile> profiles);
        ILookup<int, StayPiece> byState = pieces.ToLookup(piece => piece.State);
        double[] subjectWeights = Array.ConvertAll(data.Subjects, subject => subject.Weight);
        var progress = new FitProgress(data, options.Progress);
        StatePosterior?[] states = pooled.Structure!.FitEachState(LearnState, options.Threads, cancellation);
        return new ContextFit(scales, states, ContextOffer.CohortStart(data));

        StatePosterior LearnState(int state)
        {
            StayPiece[] own = [.. byState[state]];
            int[] exits = pooled.Kernel[state].Exits;
            var table = new PieceTable(new StateDesign(StateScales.Of(own, exits, scales), scales), own, profiles);
            TransitionPosterior[] transitions = ExitsLearner.Learn(
                table,
                exits,
                subjectWeights,
                progress.Of(pooled.States[state]),
                cancellation
            );
            return new StatePosterior(state, pooled.Kernel[state], transitions);
        }
    }

    public SubjectReader ReaderOf(Cohort cohort) => new(cohort, Scales.HasDates ? Scales.Dates : null);

    public SubjectPast PastOf(Cohort cohort, Subject subject) =>
        Saved.TryGetValue(subject, out SavedSubject? saved) ? saved.Past : ReaderOf(cohort).PastOf(subject);

    /// <summary>A subject's group and all its covariates as they last stood, as text.</summary>
    public string LatestProfileOf(Cohort cohort, Subject subject) =>
        Saved.TryGetValue(subject, out SavedSubject? saved)
            ? saved.LatestProfile
            : ReaderOf(cohort).ProfileAt(subject, subject.Profile, double.PositiveInfinity);

    /// <summary>By state and exit, what a subject's stays say of its own tendencies. A state without such factors has none.</summary>
    public SubjectTotal[][] TotalsOf(Cohort cohort, Subject subject)
    {
        if (Saved.TryGetValue(subject, out SavedSubject? saved))
        {
            return saved.Totals;
        }

        List<StayPiece> pieces = HasFrailty ? ReaderOf(cohort).PiecesOf(subject, number: 0) : [];
        SubjectTotal[] TotalsIn(StatePosterior? posterior) =>
            posterior is { HasFrailty: true } ? posterior.TotalsOf(pieces.Where(piece => piece.State == posterior.State)) : [];

        return Array.ConvertAll(States, TotalsIn);
    }
}

/// <summary>What questions need of a subject whose stays were not saved.</summary>
internal sealed record SavedSubject(SubjectPast Past, string LatestProfile, SubjectTotal[][] Totals);
