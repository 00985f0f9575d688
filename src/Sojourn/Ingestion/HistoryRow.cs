using Sojourn.Data;
using Sojourn.Time;

namespace Sojourn.Ingestion;

/// <summary>What a row says. Every layout comes down to one of these.</summary>
internal enum RowKind : byte
{
    /// <summary>The subject was in State at Time.</summary>
    Event,

    /// <summary>The subject was in State one step after its previous row.</summary>
    Step,

    /// <summary>The subject went from State to Next at Time.</summary>
    Move,

    /// <summary>The subject was in State from Time to End (NaN if it still is).</summary>
    Interval,

    /// <summary>As <see cref="Interval"/>, but repeated for each move that was possible.</summary>
    Risk,

    /// <summary>The subject was in State for a duration of End, following its previous row.</summary>
    Duration,

    /// <summary>Weight stays of no subject, each with a duration of End.</summary>
    LoneStay,

    /// <summary>As <see cref="LoneStay"/>, with End and Entry already in steps.</summary>
    Count,
}

/// <summary>One row of any layout, with names as indices and times raw.</summary>
internal struct HistoryRow
{
    /// <summary>In State: the state is missing. In Next: the cell is empty.</summary>
    public const int Missing = -1;

    /// <summary>In Next: the row says that the stay is open.</summary>
    public const int Open = -2;

    /// <summary>In Next: the table has no such column.</summary>
    public const int Unstated = -3;

    public RowKind Kind;
    public bool UnknownStart;

    /// <summary>The row is from a table whose columns of steps were read before, so a subject known from then would repeat them.</summary>
    public bool RepeatsColumns;
    public int Subject;
    public int State;
    public int Next;
    public int Profile;
    public double Time;
    public double End;
    public double Entry;
    public double Weight;

    /// <summary>Where the row came from, as <see cref="IRowSource.Describe"/> understands it.</summary>
    public long Place;
}

/// <summary>Rows that can be read more than once, for the step and the order are known only after a whole pass.</summary>
internal interface IRowSource
{
    TimeKind Times { get; }

    /// <summary>What was assumed about the source itself.</summary>
    IEnumerable<Note> Notes => [];

    /// <summary>The columns of groups and covariates that the rows have.</summary>
    Profiles Profiles => Profiles.None;

    /// <summary>The options by which later rows are read as these were, with whatever reading them has settled.</summary>
    HistoryOptions Remember(HistoryOptions options) => options;

    /// <summary>Feeds every row to the sink, stopping early if it says so.</summary>
    void Read(RowSink sink);

    /// <summary>A place as a message names it, such as "log.csv, line 12". Place 0 is the whole source.</summary>
    string Describe(long place);
}

/// <summary>Takes the rows of one pass, whose subjects have been numbered.</summary>
internal abstract class RowTaker
{
    /// <summary>Says that these rows come next, so that what they need can be fetched from memory together.</summary>
    public virtual void Expect(ReadOnlySpan<HistoryRow> rows) { }

    /// <summary>False means that the pass is of no further use.</summary>
    public abstract bool Add(in HistoryRow row);
}
