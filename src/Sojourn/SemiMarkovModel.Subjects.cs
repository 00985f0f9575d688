using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Models;
using Sojourn.Questions;
using Sojourn.Wording;

namespace Sojourn;

// Questions about subjects from which the model has learned nothing.
public sealed partial class SemiMarkovModel
{
    /// <summary>The histories of the new subjects, or else of the data; null where there are neither.</summary>
    internal Histories? Subjects => Model.Cohort?.Data;

    /// <summary>
    /// The same model with new subjects in the place of its own, for <see cref="Each"/>,
    /// <see cref="Census"/> and <see cref="Start.Subject"/>. It learns nothing from them.
    /// </summary>
    /// <param name="events">
    /// Their events, which are read as the model's data were. Events that all follow what the model holds for a subject continue it.
    /// </param>
    /// <param name="until">When observation ended, where the events record only changes.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SojournException">An event has a state or a level that the model has never seen.</exception>
    public SemiMarkovModel ForSubjects(IEnumerable<StateEvent> events, Moment? until = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(events);
        return For(NewCohorts.FromEvents(Model, [.. events], until, continuesFitted: true, cancellation));
    }

    /// <summary>
    /// The same model with the subjects of a series in the place of its own, for <see cref="Each"/>, <see cref="Census"/>,
    /// <see cref="Decode"/> and <see cref="Start.Subject"/>. It infers where each stands, and learns nothing from them.
    /// </summary>
    /// <param name="series">Their measurements or visits. Rows that all follow what the model holds for a subject continue it.</param>
    /// <param name="exact">States whose entry is timed exactly. Only a model from a file of format 1 needs to be told.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SojournException">The model was not fitted to a series, or the rows do not suit it.</exception>
    public SemiMarkovModel ForSeries(Series series, IReadOnlyList<string>? exact = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(series);
        if (Model.SeriesModel is not ISeriesModel fitted)
        {
            throw new SojournException(
                ErrorCode.NotApplicable,
                $"This model was not fitted to measurements or visits, so it takes no series. Give events to ForSubjects."
            );
        }

        return View(fitted.For(series, exact ?? [], cancellation));
    }

    /// <summary>The options for reading a new series, whose rows are then checked against what the model knows.</summary>
    internal TOptions ForNewSeries<TOptions>(TOptions options)
        where TOptions : HistoryOptions => options with { KnownNames = new KnownLevels(Model), Step = Step };

    /// <inheritdoc cref="NewCohorts.Read"/>
    internal SemiMarkovModel ForRows<TOptions>(TOptions options, Func<TOptions, Histories, Histories> read)
        where TOptions : HistoryOptions => For(NewCohorts.Read(Model, options, read, continuesFitted: true));

    /// <summary>Asks every open subject a question that differs between subjects.</summary>
    /// <param name="question">The question.</param>
    /// <param name="asOf">Time 0.</param>
    /// <param name="variantOf">A value that is equal for subjects that are asked the same, or null if all are.</param>
    /// <param name="needsOneDate">Whether new subjects on dated data share time 0.</param>
    /// <param name="takeFastPath">Whether each answer is worked out on the thread that reads it, unless the draws are set.</param>
    internal Answer<(string Subject, Answer<TRow> Answer)> AskEach<TRow>(
        Func<Start, Answer<TRow>> question,
        Moment? asOf,
        Func<Start, object>? variantOf,
        bool needsOneDate,
        out bool takeFastPath
    )
    {
        List<Note> notes = [];
        var subjects = new OpenSubjects(Model, asOf, notes, needsOneDate);
        subjects.TakeFastPath |= variantOf is not null;
        takeFastPath = subjects.TakeFastPath;
        return new EachQuestion<TRow>(subjects, question, variantOf).Answer(notes);
    }

    /// <summary>The raw time of a start's time 0, or of a census's where there is no start.</summary>
    internal double TimeZeroOf(Start? start, Moment? asOf)
    {
        if (start is { Peers: OpenSubjects peers, Member: OpenSubject member })
        {
            return peers.TimeZeroOf(member);
        }

        if (start?.Id is string id)
        {
            return Starts.FindSubject(Model, id).Seen;
        }

        if (asOf is Moment given)
        {
            return Grid.ToRaw(given, Option.AsOf);
        }

        return (start is null ? null : Model.Context?.TimeZeroOfNew) ?? Subjects?.Latest ?? 0;
    }

    /// <summary>The latest value of a column that was asked for in reading, for one of the subjects that are each asked in turn.</summary>
    internal static (string Id, string Value) LatestValue(Start start, string column)
    {
        Subject subject = start.Member!.Value.Subject;
        return (subject.Id ?? "", start.Peers!.Cohort.Data.LatestValue(subject, column));
    }

    private SemiMarkovModel For(Cohort cohort)
    {
        // Saying that an end may mean that the subject finished would not help, for new subjects never finish.
        IEnumerable<Note> onReading = cohort.Data.Notes.Where(note => note.Code != EnumNames.Of(NoteCode.EndsWithoutNext));
        return new SemiMarkovModel(Model.For(cohort, [.. onReading, .. Model.NotesOn(cohort)]));
    }
}
