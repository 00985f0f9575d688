namespace Sojourn.IO.Tables;

/// <summary>What an <see cref="Input"/> holds.</summary>
internal enum InputKind
{
    /// <summary>CSV or another delimited text, which is also what anything unrecognised is taken for.</summary>
    Text,

    /// <summary>A JSON object, such as a model or a prior.</summary>
    Json,

    /// <summary>A table in one of the <see cref="TableFormats"/>.</summary>
    Formatted,
}
