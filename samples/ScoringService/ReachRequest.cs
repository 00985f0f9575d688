using System.Text.Json;
using Sojourn;

namespace ScoringService;

/// <summary>Asks for the probability that one subject reaches some states, at each step up to a horizon.</summary>
/// <param name="Events">The subject's history.</param>
/// <param name="To">The states to be reached.</param>
/// <param name="Horizon">How far ahead to look, in the unit of the model's step.</param>
/// <param name="Id">A name for the subject, which the response repeats.</param>
/// <param name="Covariates">A value for each of the model's covariates, and for its group.</param>
/// <param name="Until">The time up to which the last state is known to have lasted. By default, that of the last event.</param>
internal sealed record ReachRequest(
    RequestEvent[] Events,
    string[] To,
    double Horizon,
    string Id = "subject",
    Dictionary<string, object?>? Covariates = null,
    Moment? Until = null
)
{
    /// <exception cref="RefusalException">The body is too large, or is not a request in JSON.</exception>
    public static async Task<ReachRequest> ReadAsync(HttpRequest http, CancellationToken aborted)
    {
        if (!http.HasJsonContentType())
        {
            throw new RefusalException(StatusCodes.Status415UnsupportedMediaType, "not-json", "Send the request as application/json.");
        }

        ReachRequest? request = await ParseAsync(http, aborted);
        if (request is not { Events.Length: > 0, To.Length: > 0 })
        {
            throw Invalid("A request needs at least one item in \"events\" and one in \"to\".");
        }

        // The serializer refuses a null for a property, but not for an item of a list.
        if (request.Events.Any(seen => seen is null) || request.To.Any(state => state is null))
        {
            throw Invalid("The items of \"events\" and \"to\" cannot be null.");
        }

        return request;
    }

    private static async Task<ReachRequest?> ParseAsync(HttpRequest http, CancellationToken aborted)
    {
        try
        {
            return await JsonSerializer.DeserializeAsync(http.Body, ServiceJson.Default.ReachRequest, aborted);
        }
        catch (JsonException error)
        {
            throw Invalid(error.Message);
        }
        catch (BadHttpRequestException error) when (error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw new RefusalException(error.StatusCode, "request-too-large", error.Message);
        }
        catch (BadHttpRequestException error)
        {
            throw Invalid(error.Message);
        }
    }

    private static RefusalException Invalid(string detail) => new(StatusCodes.Status400BadRequest, "invalid-request", detail);
}

/// <summary>The subject seen in a state. A null state is missing.</summary>
internal sealed record RequestEvent(Moment Time, string? State);
