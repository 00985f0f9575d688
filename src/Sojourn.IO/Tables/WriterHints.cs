using System.Text.Json;
using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;

namespace Sojourn.IO.Tables;

/// <summary>What the writer of a Parquet file says in its footer about things that Parquet's own types cannot express.</summary>
internal sealed class WriterHints
{
    /// <summary>The unit, in nanoseconds, of each column of integers that are durations.</summary>
    private readonly Dictionary<string, long> durationUnits = [];

    public WriterHints(string writer, IReadOnlyDictionary<string, string> metadata)
    {
        HasInt96InUtc = writer.StartsWith("parquet-mr", StringComparison.Ordinal);
        ReadIfSound(metadata.GetValueOrDefault("pandas"), ReadPandas);
        ReadIfSound(metadata.GetValueOrDefault("ARROW:schema"), ReadArrow);
    }

    /// <summary>Whether the old 96-bit timestamps are in UTC, as Spark and Hive write them. Other writers store the local time.</summary>
    public bool HasInt96InUtc { get; }

    public RangeIndex? Index { get; private set; }

    public long? NanosecondsPerUnit(string column) => durationUnits.TryGetValue(column, out long unit) ? unit : null;

    /// <summary>The file can be read without a hint, so one that is damaged, or names a type too new for Arrow, is passed over.</summary>
    private static void ReadIfSound(string? hint, Action<string> read)
    {
        try
        {
            if (hint is not null)
            {
                read(hint);
            }
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // Arrow meets a damaged schema with exceptions of many kinds.
        }
    }

    private static long? UnitOfNumpyType(string? type) =>
        type switch
        {
            "timedelta64[s]" => ParquetTimes.Second,
            "timedelta64[ms]" => ParquetTimes.Millisecond,
            "timedelta64[us]" => ParquetTimes.Microsecond,
            "timedelta64[ns]" => ParquetTimes.Nanosecond,
            _ => null,
        };

    private void ReadArrow(string base64)
    {
        using var reader = new ArrowStreamReader(Convert.FromBase64String(base64));
        using RecordBatch? none = reader.ReadNextRecordBatch();
        foreach (Field field in reader.Schema.FieldsList)
        {
            if (field.DataType is DurationType duration)
            {
                durationUnits[field.Name] = duration.Unit switch
                {
                    Apache.Arrow.Types.TimeUnit.Second => ParquetTimes.Second,
                    Apache.Arrow.Types.TimeUnit.Millisecond => ParquetTimes.Millisecond,
                    Apache.Arrow.Types.TimeUnit.Microsecond => ParquetTimes.Microsecond,
                    _ => ParquetTimes.Nanosecond,
                };
            }
        }
    }

    private void ReadPandas(string json)
    {
        using var document = JsonDocument.Parse(json);
        foreach (JsonElement column in document.RootElement.GetProperty("columns").EnumerateArray())
        {
            if (UnitOfNumpyType(column.GetProperty("numpy_type").GetString()) is long unit)
            {
                durationUnits[column.GetProperty("field_name").ToString()] = unit;
            }
        }

        foreach (JsonElement index in document.RootElement.GetProperty("index_columns").EnumerateArray())
        {
            if (index.ValueKind == JsonValueKind.Object && index.GetProperty("name").GetString() is string name)
            {
                Index = new RangeIndex(name, index.GetProperty("start").GetInt64(), index.GetProperty("step").GetInt64());
            }
        }
    }
}
