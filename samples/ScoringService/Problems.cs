using Sojourn;

namespace ScoringService;

/// <summary>Turns coded errors into problem responses (RFC 9457), with the code as the member "code".</summary>
internal static class Problems
{
    public static IResult Of(RefusalException refusal) =>
        Results.Problem(refusal.Message, statusCode: refusal.Status, extensions: [new("code", refusal.Code)]);

    public static IResult Of(SojournException error)
    {
        var members = new Dictionary<string, object?> { ["code"] = error.Code };
        if (error.Place?.Line is long position)
        {
            members["event"] = position;
        }

        return Results.Problem(error.Message, statusCode: StatusOf(error.Code), extensions: members);
    }

    /// <summary>The model loaded, so nearly every error lies in what the request says.</summary>
    private static int StatusOf(string code) =>
        code == "not-enough-memory" ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status422UnprocessableEntity;
}
