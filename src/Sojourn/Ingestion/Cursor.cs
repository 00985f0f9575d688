using Sojourn.Data;

namespace Sojourn.Ingestion;

/// <summary>
/// A <see cref="Subject"/> while its rows are being read. It is kept small, because the rows of many subjects interleave and each
/// row then waits for its cursor to come from memory. Times are raw, and Start ≤ Seen ≤ Clock.
/// </summary>
internal struct Cursor
{
    /// <summary>A subject of which no row has been read.</summary>
    public static readonly Cursor Unseen = new()
    {
        State = RowState.None,
        Shown = RowState.None,
        ShownBefore = RowState.None,
        Clock = double.NegativeInfinity,
        Weight = double.NaN,
    };

    /// <summary>When the open stay began or, if that is unknown, was first seen.</summary>
    public double Start;

    /// <summary>When the open stay's state was last seen.</summary>
    public double Seen;

    /// <summary>The time of the last sighting, whether or not it showed a state. Before the first it is −∞.</summary>
    public double Clock;

    /// <summary>The subject's weight, which is NaN until its first row gives it.</summary>
    public double Weight;

    /// <summary>The open stay's state. It is never missing, and is none until a sighting has shown a state.</summary>
    public RowState State;

    /// <summary>The open stay's age in steps when it was first seen.</summary>
    public int Entry;

    /// <summary>The group and covariates with which the open stay began.</summary>
    public int Profile;

    /// <summary>What the last sighting showed.</summary>
    public RowState Shown;

    /// <summary>What was shown before that, if it was at the same time and differed. Otherwise none.</summary>
    public RowState ShownBefore;

    // The first stay as it was when first seen. A short holds any index below Limits.MaxStates.
    private int firstEntry;
    private int firstProfile;
    private short firstState;
    private bool firstUnknownStart;

    /// <summary>The open stay is the subject's first, so what a row adds to it is also how the history began.</summary>
    private bool isInFirstStay;

    /// <summary>The open stay began at an unknown time. It tells where it leads, but not how long it is.</summary>
    public bool UnknownStart;

    /// <summary>
    /// A missing state or a gap has come since <see cref="Seen"/>. The next state shown censors the open stay there, and begins a
    /// stay with an unknown start.
    /// </summary>
    public bool Interrupted;

    /// <summary>The last row said that observation ended, so the open stay is not prolonged to <see cref="Pass.Until"/>.</summary>
    public bool Censored;

    /// <summary>The rows show that the history is not complete, so it does not end in <see cref="HistoryOptions.Finish"/>.</summary>
    public bool IsIncomplete;

    /// <summary>More states than the two above were shown at <see cref="Clock"/>. <see cref="TiedStates"/> holds the others.</summary>
    public bool HasEarlierTies;

    /// <summary>The next state shown begins a stay with a known start, which is not linked to the open one.</summary>
    public bool StartsAfresh;

    /// <summary>The subject's stay comes from a saved model, which has already counted how its history began.</summary>
    public bool IsResumed;

    /// <summary>
    /// The subject is in a saved model, and no row has yet been later than what that holds. Sightings at <see cref="Clock"/> may
    /// have been sent again, so <see cref="ResentRows"/> holds them back.
    /// </summary>
    public bool AtSavedClock;

    public readonly bool HasStay => !State.IsNone;

    /// <summary>Whether there has been a sighting, even one with a missing state.</summary>
    public readonly bool HasClock => double.IsFinite(Clock);

    /// <summary>The time before which a row is out of order. A saved subject's older rows are not sorted, but refused later.</summary>
    public readonly double EarliestInOrder => AtSavedClock ? double.NegativeInfinity : Clock;

    /// <summary>How the history began, as a censored stay that has not yet outlasted its entry.</summary>
    public readonly StayKey FirstStay =>
        new(firstState, firstEntry, Steps: firstUnknownStart ? StayKey.None : firstEntry, Next: StayKey.None, firstProfile);

    /// <summary>A subject of a saved model whose state has been missing on every row, the last at this time.</summary>
    public static Cursor NeverSeenUpTo(double clock) =>
        Unseen with
        {
            Clock = clock,
            Shown = RowState.Missing,
            Interrupted = true,
            AtSavedClock = true,
        };

    /// <summary>Whether a row shows a state other than that of the open stay.</summary>
    public readonly bool DiffersFrom(RowState shown) => shown != State && !shown.IsMissing;

    /// <summary>The open stay, whose steps <see cref="StayLedger"/> has yet to measure.</summary>
    /// <param name="subject">The subject's index.</param>
    /// <param name="next">The index of the state that follows, or <see cref="StayKey.None"/>.</param>
    public readonly TimedStay Stay(int subject, int next)
    {
        var key = new StayKey(State.Index, Entry, Steps: UnknownStart ? StayKey.None : 0, next, Profile);
        return new TimedStay(subject, key, StepsSeen: 0, Start, Seen, Weight);
    }

    public void BeginStay(RowState state, double time, bool unknownStart, int profile)
    {
        State = state;
        Profile = profile;
        Start = time;
        Seen = time;
        Entry = 0;
        UnknownStart = unknownStart;
        Interrupted = false;
        StartsAfresh = false;
        isInFirstStay = false;
    }

    /// <summary>Begins the subject's first stay at <see cref="Clock"/>.</summary>
    public void BeginFirstStay(RowState state, bool unknownStart, int profile)
    {
        BeginStay(state, Clock, unknownStart, profile);
        isInFirstStay = true;
        KeepAsFirstStay();
    }

    /// <summary>Adds what a row knows about a stay that has just begun. A start that is already unknown stays so.</summary>
    public void AmendStay(int entry, bool unknownStart, int profile)
    {
        Profile = profile;
        UnknownStart |= unknownStart;
        Entry = UnknownStart ? 0 : entry;
        if (isInFirstStay)
        {
            KeepAsFirstStay();
        }
    }

    private void KeepAsFirstStay()
    {
        firstState = (short)State.Index;
        firstEntry = Entry;
        firstUnknownStart = UnknownStart;
        firstProfile = Profile;
    }
}
