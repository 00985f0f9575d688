namespace Sojourn.IO.Tables;

/// <summary>What an <see cref="Input"/> holds.</summary>
internal enum InputKind
{
    /// <summary>CSV or another delimited text, which is also what anything unrecognised is taken for.</summary>
    Text,

    /// <summary>A JSON object that is a model, a prior or a known process, or that is too broken to tell.</summary>
    Json,

    /// <summary>A table in one of the <see cref="TableFormats"/>.</summary>
    Formatted,

    /// <summary>An array of JSON objects or JSON Lines, or other JSON that is meant as data.</summary>
    JsonRecords,

    /// <summary>An event log in the XML format of IEEE 1849.</summary>
    Xes,

    /// <summary>Something that is not read. Opening its bytes throws the error that says what it is.</summary>
    Refused,
}
