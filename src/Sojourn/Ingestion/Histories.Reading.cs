using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;

namespace Sojourn;

// The ways to make histories. They are declared here, and not with the data, because they need this layer.
public sealed partial class Histories
{
    /// <summary>
    /// Reads an event log. Subjects may interleave, and rows may be in any order. The options say which of the events'
    /// <see cref="StateEvent.Covariates"/> are used.
    /// </summary>
    /// <exception cref="SojournException">The events or the options are faulty.</exception>
    public static Histories FromEvents(
        IEnumerable<StateEvent> events,
        HistoryOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new HistoryOptions();
        var rows = new EventList([.. events], options, Profiles.Of(options, observed: []), cancellation);
        return HistoryAssembler.Assemble(rows, options, earlier: [], cancellation);
    }

    /// <summary>Reads one history given as its state at each step. Null is a missing state.</summary>
    /// <exception cref="SojournException">The sequence is empty or the options are faulty.</exception>
    public static Histories FromSequence(IEnumerable<string?> states, HistoryOptions? options = null)
    {
        options ??= new HistoryOptions();
        RefuseCovariates(options, "A sequence of states has");
        var rows = new StepList([.. states]) { Progress = options.Progress };
        return HistoryAssembler.Assemble(rows, options, earlier: [], CancellationToken.None);
    }

    /// <summary>Takes stays whose lengths are already in steps. Those of one subject must be in order.</summary>
    /// <exception cref="SojournException">A stay is faulty or does not follow from the one before it.</exception>
    public static Histories FromStays(IEnumerable<Stay> stays, HistoryOptions? options = null)
    {
        options ??= new HistoryOptions();
        RefuseCovariates(options, "Stays have");
        var rows = new StayList([.. stays], step: options.Step?.Value ?? 1) { Progress = options.Progress };
        return HistoryAssembler.Assemble(rows, options, earlier: [], CancellationToken.None);
    }

    /// <summary>Adds up shards that hold different subjects.</summary>
    /// <exception cref="SojournException">The shards share a subject, or their steps differ.</exception>
    public static Histories Merge(params IEnumerable<Histories> shards)
    {
        Histories[] all = [.. shards];
        Histories? first = all.FirstOrDefault();

        // To merge is to continue all the shards at once, with no new rows.
        var noRows = new EventList([], new HistoryOptions(), first?.Profiles ?? Profiles.None, CancellationToken.None);
        return HistoryAssembler.Assemble(noRows, first?.Options ?? new HistoryOptions(), all, CancellationToken.None);
    }

    /// <summary>These histories continued by later events, which are read as the first were.</summary>
    /// <param name="events">
    /// Events no older than each subject's last, with the covariates that these histories have. Those repeated at a subject's last
    /// time count once.
    /// </param>
    /// <param name="until">When observation ended this time.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SojournException">An event is older than what is held for its subject.</exception>
    public Histories Append(IEnumerable<StateEvent> events, Moment? until = null, CancellationToken cancellation = default)
    {
        var rows = new EventList([.. events], Options, Profiles, cancellation);
        HistoryOptions options = Options with { Until = until, HasNumberedSubjects = false };
        return HistoryAssembler.Assemble(rows, options, earlier: [this], cancellation);
    }

    private static void RefuseCovariates(HistoryOptions options, string rowsHave)
    {
        if (options.By is not null || options.Covariates.Count > 0)
        {
            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"{rowsHave} no values for {Option.By} or {Option.Covariates}. Use Histories.FromEvents, or read a table."
            );
        }
    }
}
