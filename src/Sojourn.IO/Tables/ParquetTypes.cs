using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using ParquetSharp;

namespace Sojourn.IO.Tables;

/// <summary>Chooses how the values of a Parquet column become text, by their physical and logical types.</summary>
internal static class ParquetTypes
{
    private delegate string BytesText(ReadOnlySpan<byte> bytes);

    public static ParquetCells CellsOf(ParquetFile file, int index, ColumnDescriptor column, WriterHints hints)
    {
        bool isOptional = column.MaxDefinitionLevel > 0;
        using LogicalType? type = LogicalTypeOf(column);
        DateTimeKind oldKind = hints.HasInt96InUtc ? DateTimeKind.Utc : DateTimeKind.Unspecified;
        return column.PhysicalType switch
        {
            PhysicalType.Boolean => Cells(Encoded<bool>(flag => flag ? "true" : "false")),
            PhysicalType.Int32 => Cells(OfInt32(type)),
            PhysicalType.Int64 => Cells(OfInt64(type, hints.NanosecondsPerUnit(column.Name))),
            PhysicalType.Int96 => Cells(Encoded<Int96>(time => ParquetTimes.Timestamp(time.A, time.B, time.C, oldKind))),
            PhysicalType.Float => Cells<float>(Number),
            PhysicalType.Double => Cells<double>(Number),
            PhysicalType.ByteArray => Cells(OfBytes(type)),
            _ => Cells(OfFixedBytes(type, column.TypeLength)),
        };

        ParquetCells Cells<T>(ValueText<T> textOf)
            where T : unmanaged => new StoredValues<T>(file, index, isOptional, textOf);
    }

    /// <summary>Null for a type that the library has no class for, such as a geometry. Such values are read as they are stored.</summary>
    private static LogicalType? LogicalTypeOf(ColumnDescriptor column)
    {
        try
        {
            return column.LogicalType;
        }
        catch (Exception error) when (ParquetFile.IsFailure(error))
        {
            return null;
        }
    }

    private static ValueText<int> OfInt32(LogicalType? type)
    {
        switch (type)
        {
            case DateLogicalType:
                return Encoded<int>(ParquetTimes.Date);
            case TimeLogicalType:
                return Encoded<int>(count => ParquetTimes.TimeOfDay(count, ParquetTimes.Millisecond));
            case DecimalLogicalType { Scale: int scale }:
                return Encoded<int>(digits => DecimalText(digits, scale));
            case IntLogicalType { IsSigned: false }:
                return (int value, ref byte[] buffer) => Number((uint)value, ref buffer);
            default:
                return Number;
        }
    }

    private static ValueText<long> OfInt64(LogicalType? type, long? durationUnit)
    {
        switch (type)
        {
            case TimestampLogicalType timestamp:
                long unit = NanosecondsIn(timestamp.TimeUnit);
                DateTimeKind kind = timestamp.IsAdjustedToUtc ? DateTimeKind.Utc : DateTimeKind.Unspecified;
                return Encoded<long>(count => ParquetTimes.Timestamp(count, unit, kind));
            case TimeLogicalType time:
                long unitOfTime = NanosecondsIn(time.TimeUnit);
                return Encoded<long>(count => ParquetTimes.TimeOfDay(count, unitOfTime));
            case DecimalLogicalType { Scale: int scale }:
                return Encoded<long>(digits => DecimalText(digits, scale));
            case IntLogicalType { IsSigned: false }:
                return (long value, ref byte[] buffer) => Number((ulong)value, ref buffer);
            default:
                return durationUnit is long length ? Encoded<long>(count => ParquetTimes.Duration((Int128)count * length)) : Number;
        }
    }

    private static ValueText<ByteArray> OfBytes(LogicalType? type)
    {
        if (type is StringLogicalType or EnumLogicalType or JsonLogicalType)
        {
            return (ByteArray value, ref byte[] buffer) => Copy(value.Pointer, value.Length, ref buffer);
        }

        BytesText textOf = TextOfBytes(type);
        return (ByteArray value, ref byte[] buffer) => Encode(textOf(Copy(value.Pointer, value.Length, ref buffer)), ref buffer);
    }

    private static ValueText<FixedLenByteArray> OfFixedBytes(LogicalType? type, int length)
    {
        BytesText textOf = TextOfBytes(type);
        return (FixedLenByteArray value, ref byte[] buffer) => Encode(textOf(Copy(value.Pointer, length, ref buffer)), ref buffer);
    }

    private static BytesText TextOfBytes(LogicalType? type) =>
        type switch
        {
            DecimalLogicalType { Scale: int scale } => bytes => DecimalText(new BigInteger(bytes, isBigEndian: true), scale),
            UuidLogicalType => bytes => new Guid(bytes, bigEndian: true).ToString(),
            Float16LogicalType => bytes => BinaryPrimitives.ReadHalfLittleEndian(bytes).ToString(CultureInfo.InvariantCulture),
            IntervalLogicalType => ParquetTimes.Interval,
            _ => CellSpool.TextOf,
        };

    private static long NanosecondsIn(ParquetSharp.TimeUnit unit) =>
        unit switch
        {
            ParquetSharp.TimeUnit.Millis => ParquetTimes.Millisecond,
            ParquetSharp.TimeUnit.Micros => ParquetTimes.Microsecond,
            _ => ParquetTimes.Nanosecond,
        };

    /// <summary>A decimal of any precision, without its trailing zeros.</summary>
    private static string DecimalText(BigInteger digits, int scale)
    {
        string sign = digits.Sign < 0 ? "-" : "";
        string all = BigInteger.Abs(digits).ToString(CultureInfo.InvariantCulture).PadLeft(scale + 1, '0');
        string fraction = all[^scale..].TrimEnd('0');
        return fraction.Length == 0 ? sign + all[..^scale] : $"{sign}{all[..^scale]}.{fraction}";
    }

    private static ValueText<T> Encoded<T>(Func<T, string> textOf) => (T value, ref byte[] buffer) => Encode(textOf(value), ref buffer);

    /// <summary>The buffer is never too small for a number.</summary>
    private static ReadOnlySpan<byte> Number<T>(T value, ref byte[] buffer)
        where T : IUtf8SpanFormattable
    {
        value.TryFormat(buffer, out int length, format: default, CultureInfo.InvariantCulture);
        return buffer.AsSpan(0, length);
    }

    private static ReadOnlySpan<byte> Encode(string text, ref byte[] buffer)
    {
        Reserve(System.Text.Encoding.UTF8.GetMaxByteCount(text.Length), ref buffer);
        return buffer.AsSpan(0, System.Text.Encoding.UTF8.GetBytes(text, buffer));
    }

    /// <summary>Copies bytes from the library's own memory, where they lie until its next batch.</summary>
    private static ReadOnlySpan<byte> Copy(nint source, int length, ref byte[] buffer)
    {
        if (length == 0)
        {
            return [];
        }

        Reserve(length, ref buffer);
        Marshal.Copy(source, buffer, 0, length);
        return buffer.AsSpan(0, length);
    }

    private static void Reserve(int length, ref byte[] buffer)
    {
        if (buffer.Length < length)
        {
            buffer = new byte[length];
        }
    }
}
