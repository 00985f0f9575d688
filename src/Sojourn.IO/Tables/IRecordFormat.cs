namespace Sojourn.IO.Tables;

/// <summary>One file in a format whose records name their own values, so that its columns are known only at its end.</summary>
internal interface IRecordFormat
{
    /// <summary>What a record is called in a message, such as "event".</summary>
    string Noun { get; }

    /// <summary>Reads the file from its start, and pauses each time that it has filled the record. It is called twice.</summary>
    /// <returns>For each record, about how many bytes of the file have been read.</returns>
    IEnumerable<long> Read(KeyedRecord record, IProgress<double>? progress);

    /// <summary>What was assumed, once the file has been read.</summary>
    IEnumerable<Note> Notes();
}
