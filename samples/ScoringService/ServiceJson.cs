using System.Text.Json;
using System.Text.Json.Serialization;

namespace ScoringService;

/// <summary>The JSON of requests and responses. It is strict, so that a misspelt property is an error and not a wrong answer.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    AllowDuplicateProperties = false,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    Converters = [typeof(MomentConverter)]
)]
[JsonSerializable(typeof(ReachRequest))]
[JsonSerializable(typeof(ReachResponse))]
[JsonSerializable(typeof(JsonElement))]
internal sealed partial class ServiceJson : JsonSerializerContext;
