namespace Sojourn.Hazards;

/// <summary>What the draws made by one thread for one question have in common.</summary>
/// <param name="AtMeans">Whether each urn gives its mean, so that only the hyper-parameters are drawn.</param>
internal sealed record DrawScope(bool AtMeans)
{
    private readonly Dictionary<object, object> scratch = [];

    /// <summary>On the fast path, what earlier subjects' questions have drawn. Otherwise null.</summary>
    public DrawMemory? Memory { get; init; }

    /// <summary>The part of the draws that belongs to a key, and that all subjects share.</summary>
    public SharedDraws<T> Share<T>(object key, Func<DrawMemory?, T> create)
        where T : class => GetOrCreate(key, () => new SharedDraws<T>(key, Memory, create));

    /// <summary>The scratch space that belongs to a key, made once however many solvers draw from it.</summary>
    public T GetOrCreate<T>(object key, Func<T> create)
        where T : class
    {
        if (!scratch.TryGetValue(key, out object? value))
        {
            value = create();
            scratch[key] = value;
        }

        return (T)value;
    }
}
