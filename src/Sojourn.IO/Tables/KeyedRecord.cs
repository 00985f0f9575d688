using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>The cells of the record at hand, under all the keys that any record has had, in order of first appearance.</summary>
internal sealed class KeyedRecord
{
    private readonly Dictionary<string, int> columns = [];
    private readonly List<string> keys = [];
    private readonly List<string?> cells = [];
    private readonly List<int> filled = [];
    private readonly SortedSet<int> nested = [];
    private int keyCharacters;
    private int characters;

    public IReadOnlyList<string> Keys => keys;

    /// <summary>A cell for each key, which is null where this record lacks it.</summary>
    public IReadOnlyList<string?> Cells => cells;

    /// <summary>The keys that have held an object or a list.</summary>
    public IEnumerable<string> NestedKeys => nested.Select(column => keys[column]);

    /// <summary>The first key that one record had twice, with different values.</summary>
    public string? RepeatedKey { get; private set; }

    /// <summary>About how long the record is as a line of text.</summary>
    public int Size => characters + keys.Count;

    /// <summary>The column of a key, which is added if the key is new.</summary>
    public int ColumnOf(ReadOnlySpan<char> key)
    {
        if (columns.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out int column))
        {
            return column;
        }

        keyCharacters += key.Length;
        if (keys.Count == Limits.MaxColumns || keyCharacters > FormatLimits.MaxRecordCharacters)
        {
            throw new SojournException(
                ErrorCode.LimitExceeded,
                $"the records have more than {Words.Count(keys.Count, "different key")}, which are too many for a table. "
                    + $"Export them with the same keys in each."
            );
        }

        keys.Add(key.ToString());
        cells.Add(null);
        columns.Add(keys[^1], keys.Count - 1);
        return keys.Count - 1;
    }

    public void Set(int column, string value)
    {
        if (cells[column] is null)
        {
            filled.Add(column);
        }
        else if (cells[column] != value)
        {
            RepeatedKey ??= keys[column];
        }

        cells[column] = value;
        characters += value.Length;
        if (characters > FormatLimits.MaxRecordCharacters)
        {
            throw FormatLimits.RecordTooLong();
        }
    }

    /// <summary>Fills a cell with a sign of the object or list that it holds.</summary>
    public void SetNested(int column)
    {
        nested.Add(column);
        Set(column, "{…}");
    }

    public void Clear()
    {
        foreach (int column in filled)
        {
            cells[column] = null;
        }

        filled.Clear();
        characters = 0;
    }
}
