using System.Runtime.InteropServices;

namespace Sojourn.Ingestion;

/// <summary>
/// Holds back the sightings at a saved subject's last time. Exports often overlap there, and only when all of those sightings are
/// in can the ones that the model already holds be told from the new.
/// </summary>
internal sealed class ResentRows(RowCounts counts)
{
    private readonly Dictionary<int, List<RowState>> held = [];

    public void Hold(int subject, RowState state)
    {
        ref List<RowState>? states = ref CollectionsMarshal.GetValueRefOrAddDefault(held, subject, out _);
        states ??= [];
        if (states.Count == 0 || states[^1] != state)
        {
            states.Add(state);
        }
    }

    public bool Holds(int subject) => held.ContainsKey(subject);

    /// <summary>Gives back a subject's held sightings, less the longest run at their start that repeats the end of the known.</summary>
    /// <param name="subject">The subject's index.</param>
    /// <param name="known">The states that the model holds for its last time, in order.</param>
    public ReadOnlySpan<RowState> Release(int subject, ReadOnlySpan<RowState> known)
    {
        held.Remove(subject, out List<RowState>? states);
        ReadOnlySpan<RowState> sent = CollectionsMarshal.AsSpan(states);
        int overlap = Math.Min(known.Length, sent.Length);
        while (overlap > 0 && !known.EndsWith(sent[..overlap]))
        {
            overlap--;
        }

        counts.SentAgain += overlap;
        return sent[overlap..];
    }
}
