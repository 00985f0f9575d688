namespace ScoringService;

/// <summary>The service itself turns a request down. Like the library's errors, this has a code that a client can rely on.</summary>
internal sealed class RefusalException(int status, string code, string detail) : Exception(detail)
{
    public int Status => status;

    public string Code => code;
}
