using System.Collections.Concurrent;
using System.Security;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Time;

/// <summary>A time zone, which converts between UTC and local times. Both are held as seconds since 1970 began.</summary>
internal sealed class Zone
{
    private const double Day = Moment.SecondsPerDay;

    /// <summary>A power of two that holds over forty years of days.</summary>
    private const int CachedDays = 1 << 14;

    /// <summary>Added to a day's number so that no date has the key 0, which an empty entry has.</summary>
    private const int KeyOf1970 = 1 << 22;

    private static readonly ConcurrentDictionary<string, Zone> Found = new(StringComparer.OrdinalIgnoreCase);

    private readonly TimeZoneInfo rules;

    /// <summary>A day's key and the offset at its start, packed in one number so that threads can share them without a lock.</summary>
    private readonly long[] dayOffsets = new long[CachedDays];

    private Zone(TimeZoneInfo rules) => this.rules = rules;

    public string Name => rules.Id;

    /// <summary>The zone with an IANA or Windows name, or null for no name.</summary>
    public static Zone? Find(string? name) =>
        string.IsNullOrWhiteSpace(name) ? null : Found.GetOrAdd(name.Trim(), static key => new Zone(RulesOf(key)));

    /// <summary>Whether two zones, either of which may be none and so UTC, keep the same time.</summary>
    public static bool AreSame(Zone? first, Zone? second) =>
        first == second || (first?.rules ?? TimeZoneInfo.Utc).HasSameRules(second?.rules ?? TimeZoneInfo.Utc);

    /// <summary>The seconds by which the clocks are ahead of UTC.</summary>
    public int OffsetAt(double utc)
    {
        int day = (int)Math.Clamp(Math.Floor(utc / Day), 1 - KeyOf1970, KeyOf1970);
        int offset = OffsetAtStartOf(day);
        return offset == OffsetAtStartOf(day + 1) ? offset : LookUpOffset(utc);
    }

    public LocalTime Resolve(double local)
    {
        // No offset reaches a day, so these are the offsets on either side of any change near this time.
        int before = OffsetAt(local - Day);
        int after = OffsetAt(local + Day);
        double early = local - before;
        if (before == after)
        {
            return new LocalTime(local, early, early);
        }

        double late = local - after;
        bool isShownBefore = OffsetAt(early) == before;
        bool isShownAfter = OffsetAt(late) == after;
        double first = isShownAfter && !isShownBefore ? late : early;
        return new LocalTime(local, first, isShownAfter ? late : first, IsSkipped: !isShownBefore && !isShownAfter);
    }

    /// <summary>A local time in UTC. A repeated one is taken as the first, and a skipped one is moved forward.</summary>
    public double ToUtc(double local) => Resolve(local).First;

    /// <summary>The local time, with the start of each day as midnight even where the clocks skip that.</summary>
    public double ToCalendar(double utc)
    {
        int offset = OffsetAt(utc);
        int offsetBefore = OffsetAt(utc - 1);
        bool skipsMidnight = offsetBefore < offset && (utc + offsetBefore) % Day == 0;
        return utc + (skipsMidnight ? offsetBefore : offset);
    }

    /// <summary>Whether the clocks, having gone back, show at this moment what they showed before.</summary>
    public bool IsSecondShowing(double utc) => ToUtc(utc + OffsetAt(utc)) < utc - 1;

    /// <summary>Whether a local time may follow a later-looking one, as the clocks went back between them.</summary>
    public bool MayRunBack(double before, double after) => Resolve(before).IsRepeated && Resolve(after).IsRepeated;

    private static TimeZoneInfo RulesOf(string name)
    {
        if (TryFind(name) is TimeZoneInfo rules)
        {
            return rules;
        }

        // The names are those of files on some systems, where their case matters.
        string[] names = [.. TimeZoneInfo.GetSystemTimeZones().Select(zone => zone.Id)];
        string spelled = name.Replace(' ', '_');
        if (Array.Find(names, known => known.Equals(spelled, StringComparison.OrdinalIgnoreCase)) is string same)
        {
            return TimeZoneInfo.FindSystemTimeZoneById(same);
        }

        string city = "/" + spelled[(spelled.LastIndexOf('/') + 1)..];
        string? ofCity = Array.Find(names, known => known.EndsWith(city, StringComparison.OrdinalIgnoreCase));
        string suggestion = ofCity is null ? Words.Suggest(spelled, names) : $" Did you mean {Words.Quote(ofCity)}?";
        throw new SojournException(
            ErrorCode.InvalidOption,
            $"{Option.TimeZone} {Words.Quote(name)} is not a time zone that this system knows.{suggestion} "
                + $"Give a name such as Europe/Berlin, America/New_York or UTC."
        );
    }

    private static TimeZoneInfo? TryFind(string name)
    {
        try
        {
            return TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? rules) ? rules : null;
        }
        catch (Exception error) when (error is SecurityException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            // The name of a region alone, such as "Europe", is that of a folder.
            return null;
        }
    }

    private int OffsetAtStartOf(int day)
    {
        int key = day + KeyOf1970;
        ref long entry = ref dayOffsets[key & (CachedDays - 1)];
        long cached = Volatile.Read(ref entry);
        if (cached >> 32 == key)
        {
            return (int)cached;
        }

        int offset = LookUpOffset(day * Day);
        Volatile.Write(ref entry, ((long)key << 32) | (uint)offset);
        return offset;
    }

    private int LookUpOffset(double utc) => (int)rules.GetUtcOffset(Moment.DateOf(Math.Floor(utc))).TotalSeconds;
}
