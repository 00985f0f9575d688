using Sojourn.Data;
using Sojourn.Time;

namespace Sojourn.Ingestion;

/// <summary>Rows that can be read more than once. They must be, as their order and the step are known only after a whole pass.</summary>
internal interface IRowSource
{
    TimeKind Times { get; }

    /// <summary>The source as a whole, for a message about no one row.</summary>
    InputPlace Place { get; }

    /// <summary>What was assumed about the source itself.</summary>
    IEnumerable<Note> Notes => [];

    /// <summary>The columns of groups and covariates that the rows have.</summary>
    Profiles Profiles => Profiles.None;

    /// <summary>The options by which later rows are read as these were, with whatever reading them has settled.</summary>
    HistoryOptions Remember(HistoryOptions options) => options;

    /// <summary>Feeds every row to the sink, stopping early if it says so.</summary>
    void Read(RowSink sink);

    /// <summary>The cells of some of this source's rows, each under the name of its column, where it has such.</summary>
    Dictionary<RowPlace, KeyValuePair<string, string>[]> CellsAt(HashSet<RowPlace> places) => [];

    /// <summary>The file and line of one of this source's rows.</summary>
    InputPlace Describe(RowPlace place);
}
