using Sojourn.Data;
using Sojourn.Ingestion;

namespace Sojourn;

// The ways to make histories. They are declared here, and not with the data, because they need this layer.
public sealed partial class Histories
{
    /// <summary>Reads an event log. Subjects may interleave, and rows may be in any order.</summary>
    /// <exception cref="SojournException">The events or the options are faulty.</exception>
    public static Histories FromEvents(
        IEnumerable<StateEvent> events,
        HistoryOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        var rows = new EventList([.. events], options?.TimeZone, cancellation);
        return HistoryAssembler.Assemble(rows, options ?? new HistoryOptions(), earlier: [], cancellation);
    }

    /// <summary>Reads one history given as its state at each step. Null is a missing state.</summary>
    /// <exception cref="SojournException">The sequence is empty or the options are faulty.</exception>
    public static Histories FromSequence(IEnumerable<string?> states, HistoryOptions? options = null)
    {
        var rows = new StepList([.. states]);
        return HistoryAssembler.Assemble(rows, options ?? new HistoryOptions(), earlier: [], CancellationToken.None);
    }

    /// <summary>Takes stays whose lengths are already in steps. Those of one subject must be in order.</summary>
    /// <exception cref="SojournException">A stay is faulty or does not follow from the one before it.</exception>
    public static Histories FromStays(IEnumerable<Stay> stays, HistoryOptions? options = null)
    {
        options ??= new HistoryOptions();
        var rows = new StayList([.. stays], step: options.Step?.Value ?? 1);
        return HistoryAssembler.Assemble(rows, options, earlier: [], CancellationToken.None);
    }

    /// <summary>Adds up shards that hold different subjects.</summary>
    /// <exception cref="SojournException">The shards share a subject, or their steps differ.</exception>
    public static Histories Merge(params IEnumerable<Histories> shards)
    {
        Histories[] all = [.. shards];
        Histories? first = all.FirstOrDefault();

        // To merge is to continue all the shards at once, with no new rows.
        var noRows = new EventList([], timeZone: null, CancellationToken.None) { Profiles = first?.Profiles ?? Profiles.None };
        return HistoryAssembler.Assemble(noRows, first?.Options ?? new HistoryOptions(), all, CancellationToken.None);
    }

    /// <summary>These histories continued by later events, which are read as the first were.</summary>
    /// <param name="events">Events no older than each subject's last. Those repeated at its last time count once.</param>
    /// <param name="until">When observation ended this time.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SojournException">An event is older than what is held for its subject.</exception>
    public Histories Append(IEnumerable<StateEvent> events, Moment? until = null, CancellationToken cancellation = default)
    {
        var rows = new EventList([.. events], Options.TimeZone, cancellation);
        return HistoryAssembler.Assemble(rows, Options with { Until = until }, earlier: [this], cancellation);
    }
}
