using System.Runtime.CompilerServices;
using Sojourn.Data;

namespace Sojourn.Ingestion;

/// <summary>The stays of the first subjects, as many as fit in a bounded memory, for the quick tests that follow a plain fit.</summary>
internal sealed class StaySample
{
    private const int MaxStays = 16_000;

    private uint subjectsKept = 4000;

    /// <summary>The stays in the order in which they finished.</summary>
    public List<TimedStay> Stays { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(in TimedStay stay)
    {
        // Without its sign, the number that stands for no subject is too large.
        if ((uint)stay.Subject < subjectsKept)
        {
            Add(stay);
        }
    }

    private void Add(in TimedStay stay)
    {
        Stays.Add(stay);
        if (Stays.Count < MaxStays)
        {
            return;
        }

        // Where one subject fills the sample, its beginning is kept.
        subjectsKept /= 2;
        if (subjectsKept > 0)
        {
            Stays.RemoveAll(kept => kept.Subject >= subjectsKept);
        }
    }
}
