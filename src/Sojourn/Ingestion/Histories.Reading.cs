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
    ) => HistoryAssembler.Assemble(MemoryRows.OfEvents([.. events], cancellation), options ?? new(), [], cancellation);

    /// <summary>Reads one history given as its state at each step. Null is a missing state.</summary>
    /// <exception cref="SojournException">The sequence is empty or the options are faulty.</exception>
    public static Histories FromSequence(IEnumerable<string?> states, HistoryOptions? options = null) =>
        HistoryAssembler.Assemble(MemoryRows.OfSequence([.. states]), options ?? new(), [], CancellationToken.None);

    /// <summary>Takes stays whose lengths are already in steps. Those of one subject must be in order.</summary>
    /// <exception cref="SojournException">A stay is faulty or does not follow from the one before it.</exception>
    public static Histories FromStays(IEnumerable<Stay> stays, HistoryOptions? options = null) =>
        HistoryAssembler.Assemble(MemoryRows.OfStays([.. stays], options?.Step?.Value ?? 1), options ?? new(), [], CancellationToken.None);

    /// <summary>Adds up shards that hold different subjects.</summary>
    /// <exception cref="SojournException">The shards share a subject, or their steps differ.</exception>
    public static Histories Merge(params IEnumerable<Histories> shards)
    {
        Histories[] all = [.. shards];
        return HistoryAssembler.Assemble(
            MemoryRows.None(all.FirstOrDefault()?.Profiles ?? Profiles.None),
            all.FirstOrDefault()?.Options ?? new(),
            all,
            CancellationToken.None
        );
    }

    /// <summary>These histories continued by later events, which are read as the first were.</summary>
    /// <param name="events">Events no older than each subject's last. Those repeated at its last time count once.</param>
    /// <param name="until">When observation ended this time.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SojournException">An event is older than what is held for its subject.</exception>
    public Histories Append(IEnumerable<StateEvent> events, Moment? until = null, CancellationToken cancellation = default) =>
        HistoryAssembler.Assemble(MemoryRows.OfEvents([.. events], cancellation), Options with { Until = until }, [this], cancellation);
}
