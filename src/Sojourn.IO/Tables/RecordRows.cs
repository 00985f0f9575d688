using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>Makes keyed records into a header and rows. One pass over the file finds the keys, and a second gives the rows.</summary>
internal sealed class RecordRows(IRecordFormat format)
{
    private readonly KeyedRecord record = new();

    /// <summary>The columns that hold objects or lists, once the rows have been read.</summary>
    public string[] NestedColumns => [.. record.NestedKeys];

    public IEnumerable<IEnumerable<object?>> Rows(IProgress<double>? progress, CancellationToken cancellation)
    {
        long fileBytes = 0;
        foreach (long bytesRead in format.Read(record, progress: null))
        {
            cancellation.ThrowIfCancellationRequested();
            fileBytes = bytesRead;
            record.Clear();
        }

        yield return record.Keys;

        long tableBytes = 0;
        foreach (long _ in format.Read(record, progress))
        {
            tableBytes += record.Size;
            if (FormatLimits.ExpandsTooFar(fileBytes, tableBytes))
            {
                throw new SojournException(
                    ErrorCode.LimitExceeded,
                    $"as a table, this would be more than {FormatLimits.MaxExpansion} times as large as the file, which is the limit. "
                        + $"Export only the columns that are needed."
                );
            }

            yield return record.Cells;
            record.Clear();
        }
    }

    /// <summary>What was assumed, once the rows have been read.</summary>
    public IEnumerable<Note> Notes()
    {
        List<Note> notes = [.. format.Notes()];
        if (record.RepeatedKey is string key)
        {
            Message text = $"The key {Words.Quote(key)} occurs twice in one {format.Noun}, with different values. The last was taken.";
            notes.Add(new Note(NoteCode.FileFormat, text, isWarning: true));
        }

        return notes;
    }
}
