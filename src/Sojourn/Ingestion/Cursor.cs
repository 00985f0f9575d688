using Sojourn.Data;

namespace Sojourn.Ingestion;

/// <summary>A <see cref="Subject"/> while its rows are being read, kept small because rows of many subjects interleave.</summary>
internal struct Cursor
{
    public const int Nothing = int.MinValue;

    public static readonly Cursor Unseen = new()
    {
        State = Nothing,
        Shown = Nothing,
        ShownBefore = Nothing,
        Clock = double.NegativeInfinity,
        Weight = double.NaN,
    };

    public double Start;
    public double Seen;
    public double Clock;
    public double Weight;
    public int State;
    public int Entry;
    public int Profile;

    /// <summary>What the last row showed, and the row before it if that was at the same time.</summary>
    public int Shown,
        ShownBefore;

    public int FirstEntry,
        FirstProfile;
    public short FirstState;
    public bool FirstUnknown;
    public bool IsInFirstStay;
    public bool UnknownStart;
    public bool Interrupted;
    public bool Censored;
    public bool HasEarlierTies;

    /// <summary>The next sighting begins a stay with a known start, and this one is left open.</summary>
    public bool StartsAfresh;

    /// <summary>The subject comes from a saved model.</summary>
    public bool IsResumed;

    /// <summary>No row has yet been later than what the saved model holds.</summary>
    public bool AtSavedClock;

    public readonly bool HasStay => State != Nothing;

    /// <summary>How the history began, as a stay of no length yet.</summary>
    public readonly StayKey First => new(FirstState, FirstEntry, FirstUnknown ? StayKey.None : FirstEntry, StayKey.None, FirstProfile);

    public readonly TimedStay Stay(int subject, int next) =>
        new(subject, new StayKey(State, Entry, UnknownStart ? StayKey.None : 0, next, Profile), 0, Start, Seen, Weight);

    public void Begin(int state, double time, bool unknownStart, int profile)
    {
        (State, Profile) = (state, profile);
        Start = Seen = time;
        Entry = 0;
        UnknownStart = unknownStart;
        Interrupted = StartsAfresh = IsInFirstStay = false;
    }

    /// <summary>Adds what a row knows about the stay that it has just begun.</summary>
    public void Describe(int entry, bool unknownStart, int profile)
    {
        Profile = profile;
        UnknownStart |= unknownStart;
        Entry = UnknownStart ? 0 : entry;
        if (IsInFirstStay)
        {
            KeepAsFirst();
        }
    }

    public void KeepAsFirst() => (FirstState, FirstEntry, FirstUnknown, FirstProfile) = ((short)State, Entry, UnknownStart, Profile);
}
