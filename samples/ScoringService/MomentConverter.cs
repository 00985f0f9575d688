using System.Text.Json;
using System.Text.Json.Serialization;
using Sojourn;

namespace ScoringService;

/// <summary>Reads a time as a number, or as a date in ISO 8601. A date without an offset is in the model's time zone.</summary>
internal sealed class MomentConverter : JsonConverter<Moment>
{
    public override Moment Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType == JsonTokenType.Number)
        {
            return reader.GetDouble();
        }

        if (reader.TokenType != JsonTokenType.String || !reader.TryGetDateTime(out DateTime time))
        {
            throw new JsonException("A time is a number, or a date such as \"2025-01-31\" or \"2025-01-31T09:30:00Z\".");
        }

        // The reader has moved a time with an offset to this machine's zone, which is of no account here.
        if (time.Kind == DateTimeKind.Local)
        {
            return reader.GetDateTimeOffset();
        }

        return time;
    }

    public override void Write(Utf8JsonWriter writer, Moment value, JsonSerializerOptions options) =>
        throw new NotSupportedException("No response holds a moment.");
}
