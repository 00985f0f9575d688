using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Where the subjects of a pass stand when observation ends.</summary>
internal sealed class FinishedSubjects
{
    /// <summary>Ends every history, which also measures its open stay.</summary>
    /// <param name="pass">The pass.</param>
    /// <param name="tracker">Its subjects.</param>
    /// <param name="isUsed">Whether a state belongs in the result, by its index in the pass.</param>
    public FinishedSubjects(Pass pass, StayTracker tracker, Func<int, bool> isUsed)
    {
        RowState final = FinalState(pass);
        States = new SortedStates(pass.States, state => isUsed(state) || state == final.Index);
        Seen = new List<Subject>(pass.Subjects.Count);
        FinalIndices = new int[pass.Subjects.Count];
        for (int index = 0; index < pass.Subjects.Count; index++)
        {
            Subject? subject = TryFinish(pass, tracker, index, final);
            ref Cursor cursor = ref tracker[index];
            if (subject is not null)
            {
                AddSeen(index, subject, cursor);
            }
            else if (cursor.HasClock)
            {
                NeverSeen.Add((pass.Subjects[index], cursor.Clock));
            }
        }
    }

    public SortedStates States { get; }

    /// <summary>The subjects whose state was ever seen, with their states in the final numbering.</summary>
    public List<Subject> Seen { get; }

    /// <summary>The place of each of those in <see cref="Seen"/>, by its index in the pass.</summary>
    public int[] FinalIndices { get; }

    /// <inheritdoc cref="Histories.NeverSeen"/>
    public List<(string Id, double Clock)> NeverSeen { get; } = [];

    /// <summary>How the histories that are new in this pass began, with their states still numbered as in the pass.</summary>
    public List<Tally> FirstStays { get; } = [];

    private static RowState FinalState(Pass pass)
    {
        if (pass.Options.Finish is not string name)
        {
            return RowState.None;
        }

        RowState final = pass.States.Intern(name);
        if (!final.IsKnown)
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.Finish} {Words.Quote(name)} means a missing state or censoring here. Give the final state another name."
            );
        }

        return final;
    }

    private Subject? TryFinish(Pass pass, StayTracker tracker, int subject, RowState final)
    {
        try
        {
            if (final.IsKnown)
            {
                tracker.Complete(subject, final);
            }

            return tracker.Finish(subject, States.FinalIndices);
        }
        catch (SojournException error) when (pass.BadRows.Tolerates(error) && IsNewFault(pass, error))
        {
            pass.BadRows.AddFault(error, RowPlace.None);
            return null;
        }
    }

    /// <summary>Leaving out rows cannot mend a history without an id, or one that is faulty as a saved model holds it.</summary>
    private static bool IsNewFault(Pass pass, SojournException error) => error.Place?.Subject is string id && !pass.BadRows.IsFaulty(id);

    private void AddSeen(int index, Subject subject, in Cursor cursor)
    {
        FinalIndices[index] = Seen.Count;
        Seen.Add(subject);
        if (!cursor.IsResumed)
        {
            FirstStays.Add(new Tally(cursor.FirstStay, subject.Weight));
        }
    }
}
