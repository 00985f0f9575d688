using System.Text;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Time;

namespace Sojourn.Ingestion;

/// <summary>A caller's events as rows. The first says whether their times are dates.</summary>
internal sealed class EventList : MemoryRows<StateEvent>, IRowSource
{
    /// <summary>Null where no time zone was given.</summary>
    private readonly ClockChanges? changes;
    private readonly EventProfiles eventProfiles;
    private readonly EventProfiles? trackedValues;
    private readonly Note? unusedCovariates;

    /// <param name="events">The events. Their local times are converted to UTC in place.</param>
    /// <param name="options">The zone of those times, and the spellings of a missing value.</param>
    /// <param name="columns">The group and the covariates that every event must give.</param>
    /// <param name="cancellation">Stops the work.</param>
    public EventList(StateEvent[] events, HistoryOptions options, Profiles columns, CancellationToken cancellation)
        : base(events, cancellation)
    {
        Profiles = columns;
        Progress = options.Progress;
        eventProfiles = new EventProfiles(columns, options.Missing);
        string[] tracked = Array.ConvertAll(options.TrackedColumns(), column => column.Name);
        trackedValues = tracked.Length > 0 ? new EventProfiles(Profiles.None with { Covariates = tracked }, options.Missing) : null;
        unusedCovariates = trackedValues is null ? eventProfiles.NoteOnUnused(events) : null;
        if (Zone.Find(options.TimeZone) is Zone zone)
        {
            changes = ConvertToUtc(events, zone);
        }

        if (events.Length > 0)
        {
            Times = events[0].Time.IsDate ? TimeKind.Date : TimeKind.Number;
        }
    }

    public override TimeKind Times { get; } = TimeKind.None;

    public IEnumerable<Note> Notes
    {
        get
        {
            IEnumerable<Note> onTimes = changes?.Notes(line => Describe(new RowPlace(table: 0, line))) ?? [];
            return unusedCovariates is null ? onTimes : onTimes.Append(unusedCovariates);
        }
    }

    protected override string? SubjectOf(StateEvent item) => item.Subject;

    protected override HistoryRow ToRow(StateEvent item, StateNames states)
    {
        bool areDated = Times == TimeKind.Date;
        bool isValid = item.Time.IsDate == areDated && Math.Abs(item.Time.Value) < TimeGrid.MaxTime;
        if (!isValid)
        {
            string expected = areDated ? "a date, as the first one is" : "a finite number";
            throw new SojournException(ErrorCode.InvalidValue, $"the time {item.Time} is not {expected}.");
        }

        return new HistoryRow(RowKind.Event) { Time = item.Time.Value, State = states.Intern(item.State) };
    }

    protected override string ProfileOf(StateEvent item) => eventProfiles.TextOf(item);

    protected override string? TrackedValuesOf(StateEvent item) => trackedValues?.TextOf(item);

    private static ClockChanges ConvertToUtc(StateEvent[] events, Zone zone)
    {
        var changes = new ClockChanges(zone);
        foreach ((int index, StateEvent item) in events.Index().Where(entry => entry.Item.Time.IsLocal))
        {
            changes.AddRow(line: index + 1, Encoding.UTF8.GetBytes(item.Subject ?? ""), [item.Time.Value]);
        }

        changes.Settle();
        foreach ((int index, StateEvent item) in events.Index().Where(entry => entry.Item.Time.IsLocal))
        {
            double utc = changes.ToUtc(zone.Resolve(item.Time.Value), line: index + 1, place: 0);
            events[index] = item with { Time = Moment.OfDate(utc, isLocal: false) };
        }

        return changes;
    }
}
