using System.Text;
using System.Text.Unicode;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>JSON objects as records. They may stand in an array, in several arrays, or one after another as in JSON Lines.</summary>
internal sealed class JsonRecords(Input input) : IRecordFormat
{
    /// <summary>The first key that holds a list of objects, which may be the real rows.</summary>
    private string? keyOfRows;
    private char[] keyText = [];
    private bool isWestern;

    public string Noun => "record";

    /// <summary>Says that some columns cannot be used, and how to flatten them.</summary>
    public static Message NestedAdvice(IReadOnlyList<string> keys)
    {
        string path = PathOf(keys[0]);
        return $"This is nested JSON, with objects or lists in {Words.List(keys)}. Make a flat object for each row, as in: "
            + $"jq -c '.[] | {{id, time, state: {path}.name}}' FILE > rows.jsonl (for JSON Lines, leave out '.[] |')";
    }

    /// <summary>Decodes text that is not UTF-8.</summary>
    public static string FromWestern(ReadOnlySpan<byte> bytes)
    {
        if (TextEncodings.AsWestern(bytes) is not string text)
        {
            throw new SojournException(
                ErrorCode.UnknownEncoding,
                $"the text is not UTF-8, and its code page cannot be told. Name it with {Option.Encoding}, or save the file as UTF-8."
            );
        }

        return text;
    }

    public IEnumerable<long> Read(KeyedRecord record, IProgress<double>? progress)
    {
        using var scanner = new JsonScanner(input.OpenText(progress));
        var cursor = new Cursor();
        while (TryRead(scanner, cursor, record))
        {
            yield return scanner.BytesRead;
        }

        if (record.Keys.Count == 0)
        {
            throw new SojournException(ErrorCode.NoData, $"the JSON holds no records. Did its export fail?");
        }

        if (cursor is { Records: 1, Arrays: 0 } && record.NestedKeys.Any())
        {
            throw SingleNestedObject(record);
        }
    }

    public IEnumerable<Note> Notes()
    {
        if (keyOfRows is not null)
        {
            Message text = $"Took each outer JSON object as a row, and passed over the nested objects in {Words.Quote(keyOfRows)}. "
                + $"If those are the rows, take them out with jq first.";
            yield return new Note(NoteCode.FileFormat, text, isWarning: true);
        }

        if (isWestern)
        {
            yield return new Note(
                NoteCode.Encoding,
                $"{input.Place} is not UTF-8, and was read as Windows-1252. If names look wrong, give {Option.Encoding}."
            );
        }
    }

    /// <summary>A key as jq names it.</summary>
    private static string PathOf(string key) =>
        key is [not (>= '0' and <= '9'), ..] && key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_')
            ? $".{key}"
            : $".[\"{Words.Printable(key)}\"]";

    /// <summary>Moves past the brackets and commas before the next record.</summary>
    /// <returns>False at the end of the text.</returns>
    private static bool MoveToRecord(JsonScanner scanner, Cursor cursor)
    {
        if (cursor.IsInArray && scanner.HasItem(']', isFirst: false))
        {
            return true;
        }

        cursor.IsInArray = false;
        scanner.TryTake(',');
        while (scanner.TryTake('['))
        {
            cursor.Arrays++;
            if (scanner.HasItem(']', isFirst: true))
            {
                cursor.IsInArray = true;
                return true;
            }
        }

        return scanner.Peek() != JsonScanner.End;
    }

    /// <summary>The error for an array whose first item is not an object.</summary>
    private static SojournException NotObjects(JsonScanner scanner)
    {
        string command = "jq -c '.[] | {state: .}'";
        if (scanner.TryTake('['))
        {
            command = scanner.Peek() == '{' ? "jq -c '.[][]'" : "jq -c '.[] | {id: .[0], time: .[1], state: .[2]}'";
            scanner.SkipItems(']', depth: 2);
        }

        return new SojournException(
            ErrorCode.NotATable,
            $"this is nested JSON or a bare list, not a table with an object for each row. Convert it, as in: {command} FILE > rows.jsonl"
        );
    }

    private SojournException SingleNestedObject(KeyedRecord record)
    {
        string[] nested = [.. record.NestedKeys];
        string cure = keyOfRows is null
            ? "Make a flat object for each row with jq, or write the table from pandas with to_json(orient='records')."
            : $"Take out the rows as flat objects, as in: jq -c '{PathOf(keyOfRows)}[]' FILE > rows.jsonl";
        return new SojournException(
            ErrorCode.NotATable,
            $"this is nested JSON, as an API gives it, with objects or lists in {Words.List(nested)}. "
                + $"It is not a table, nor a model or a prior, which has \"states\". {cure}"
        );
    }

    private bool TryRead(JsonScanner scanner, Cursor cursor, KeyedRecord record)
    {
        try
        {
            if (!MoveToRecord(scanner, cursor))
            {
                return false;
            }

            if (cursor.Records == 0 && scanner.Peek() is not ('{' or JsonScanner.End))
            {
                throw NotObjects(scanner);
            }

            ReadObject(scanner, record, depth: cursor.IsInArray ? 2 : 1);
            cursor.Records++;
            return true;
        }
        catch (SojournException error) when (!error.IsPlaced)
        {
            throw error.At(input.PlaceOfLine(scanner.Line));
        }
    }

    private void ReadObject(JsonScanner scanner, KeyedRecord record, int depth)
    {
        scanner.Expect('{');
        for (bool isFirst = true; scanner.HasItem('}', isFirst); isFirst = false)
        {
            int column = record.ColumnOf(DecodeKey(scanner.ReadKey()));
            if (scanner.TryTake('['))
            {
                if (scanner.Peek() == '{')
                {
                    keyOfRows ??= record.Keys[column];
                }

                scanner.SkipItems(']', depth + 1);
                record.SetNested(column);
            }
            else if (scanner.TryTake('{'))
            {
                scanner.SkipItems('}', depth + 1);
                record.SetNested(column);
            }
            else
            {
                record.Set(column, Decode(scanner.ReadScalar()));
            }
        }
    }

    /// <summary>Keys recur in every record, so they are decoded without a new string for each.</summary>
    private ReadOnlySpan<char> DecodeKey(ReadOnlySpan<byte> bytes)
    {
        if (keyText.Length < bytes.Length)
        {
            keyText = new char[2 * bytes.Length];
        }

        return Utf8.IsValid(bytes) ? keyText.AsSpan(0, Encoding.UTF8.GetChars(bytes, keyText)) : Decode(bytes);
    }

    private string Decode(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        isWestern = true;
        return FromWestern(bytes);
    }

    /// <summary>How far one pass has come.</summary>
    private sealed class Cursor
    {
        public bool IsInArray { get; set; }

        public long Arrays { get; set; }

        public long Records { get; set; }
    }
}
