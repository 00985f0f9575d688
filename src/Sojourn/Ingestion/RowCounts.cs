using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>What one pass met among its rows, and the notes that tell the user of it.</summary>
internal sealed class RowCounts
{
    private const string EffectOfGap = "The stay before each is left open, and the one after has an unknown start";

    public long Rows { get; set; }

    public long AfterUntil { get; set; }

    /// <summary>The rows whose state was missing, other than those that were bridged.</summary>
    public long MissingStates { get; set; }

    /// <summary>The times that a long silence, or a gap between intervals, broke a history that was not already broken.</summary>
    public long Interruptions { get; set; }

    public long GapsBetweenIntervals { get; set; }

    /// <summary>The events that came well over a step after the subject's last, and showed the same state.</summary>
    public long RepeatsAfterSilence { get; set; }

    /// <summary>The events that came as late, and did not.</summary>
    public long ChangesAfterSilence { get; set; }

    /// <summary>The rows whose group or covariates differed from those with which their stay began.</summary>
    public long ProfileChanges { get; set; }

    /// <summary>The subjects of a saved model whose new rows have no times, so that rows sent again cannot be recognised.</summary>
    public long ContinuedWithoutTimes { get; set; }

    /// <summary>The rows that repeated what a saved model holds.</summary>
    public long SentAgain { get; set; }

    /// <summary>The runs of missing states that did not interrupt their stays.</summary>
    public long Bridged { get; set; }

    /// <summary>The subjects that were moved to the final state.</summary>
    public long Finished { get; set; }

    /// <summary>The intervals that have an end, in a table that cannot say where they lead.</summary>
    public long EndsWithoutNext { get; private set; }

    /// <summary>The intervals that have no end.</summary>
    public long OpenEnds { get; private set; }

    public void CountEnd(in HistoryRow interval)
    {
        if (!interval.HasEnd)
        {
            OpenEnds++;
        }
        else if (interval.Next.IsUnstated)
        {
            EndsWithoutNext++;
        }
    }

    public static Note AfterUntilNote(long rows, HistoryOptions options) =>
        new(NoteCode.RowsAfterUntil, $"Left out {Words.Count(rows, "row")} after {Option.Until} {options.Until}.");

    public IEnumerable<Note> Notes(Pass pass)
    {
        if (AfterUntil > 0)
        {
            yield return AfterUntilNote(AfterUntil, pass.Options);
        }

        if (MissingStates > 0)
        {
            yield return MissingStatesNote(pass.States);
        }

        if (Bridged > 0)
        {
            string runs = Words.Count(Bridged, "run");
            yield return new Note(NoteCode.Bridged, $"Bridged {runs} of missing states, no longer than {Option.Bridge}, within a stay.");
        }

        if (Finished > 0)
        {
            string final = Words.Quote(pass.Options.Finish!);
            Message text = $"Moved {Words.Count(Finished, "subject")} to {final} after the last row, as {Option.Finish} says.";
            yield return new Note(NoteCode.Finished, text);
        }

        if (GapsBetweenIntervals > 0 || Interruptions > 0)
        {
            yield return GapsNote();
        }

        if (LookLikeVisits(pass.Subjects.Count))
        {
            yield return VisitsNote();
        }

        if (ProfileChanges > 0)
        {
            yield return new Note(
                NoteCode.CovariateChanges,
                $"On {Words.Count(ProfileChanges, "row")} the group or a covariate changes within a stay. "
                    + $"Each stay keeps the values with which it began. "
                    + $"To use each value from its row on, name the column in {Option.Varying}.",
                isWarning: true
            );
        }

        if (ContinuedWithoutTimes > 0)
        {
            yield return new Note(
                NoteCode.ContinuedWithoutTimes,
                $"The new rows have no times, so they were taken to follow what the model holds for "
                    + $"{Words.Count(ContinuedWithoutTimes, "subject")}. Any sent again count twice."
            );
        }

        if (SentAgain > 0)
        {
            yield return new Note(
                NoteCode.RowsSentAgain,
                $"Did not count again {Words.Count(SentAgain, "row")} that the model already held."
            );
        }
    }

    private static Note VisitsNote() =>
        new(
            NoteCode.LooksLikeVisits,
            $"These rows look like visits: many show the same state again after a while. "
                + $"Each change was taken to have happened at its row. "
                + $"If it may have happened at any time since the row before, give {Option.Panel}.",
            isWarning: true
        );

    /// <summary>Whether rows often show a state again after a silence, and changes mostly follow silences too, as at visits.</summary>
    private bool LookLikeVisits(int subjects)
    {
        // A log of changes may close each subject with one repeat, so there must be more than that.
        bool repeatsAreCommon = RepeatsAfterSilence > subjects && 4 * RepeatsAfterSilence > Rows;
        long otherLaterRows = Rows - RepeatsAfterSilence - subjects;
        return repeatsAreCommon && 2 * ChangesAfterSilence > otherLaterRows;
    }

    private Note MissingStatesNote(StateNames states)
    {
        Message text = $"The state is missing {Words.Count(MissingStates, "time")}. {EffectOfGap}.";
        string spellings = Words.List(states.MissingSpellings());
        if (spellings.Length > 0)
        {
            text = $"{text} If {spellings} is a state, give {Option.Missing} another list.";
        }

        return new Note(NoteCode.MissingStates, text);
    }

    private Note GapsNote()
    {
        if (GapsBetweenIntervals == 0)
        {
            return new Note(NoteCode.Gaps, $"Found {Words.Count(Interruptions, "silence")} longer than {Option.MaxGap}. {EffectOfGap}.");
        }

        return new Note(
            NoteCode.Gaps,
            $"Found {Words.Count(GapsBetweenIntervals, "gap")} between one stay's end and the next one's start. {EffectOfGap}. "
                + $"{Option.MaxGap} bridges short gaps, as where an end date is the stay's last day.",
            isWarning: true
        );
    }
}
