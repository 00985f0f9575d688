using Sojourn.Data;

namespace Sojourn.Ingestion;

/// <summary>Where the subjects of a pass stand when observation ends.</summary>
internal sealed class FinishedSubjects
{
    /// <summary>Ends every history, which also measures its open stay.</summary>
    public FinishedSubjects(Pass pass, StayTracker tracker)
    {
        States = new SortedStates(pass.States);
        Seen = new List<Subject>(pass.Subjects.Count);
        FinalIndices = new int[pass.Subjects.Count];
        for (int index = 0; index < pass.Subjects.Count; index++)
        {
            Subject? subject = tracker.Finish(index, States.FinalIndices);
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
