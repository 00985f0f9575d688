namespace Sojourn.Reporting.Pages;

/// <summary>Shortens long tables.</summary>
internal static class Thinning
{
    /// <summary>A table under a chart is thinned to about this many times.</summary>
    public const int UsualRows = 40;

    /// <summary>At most so many evenly spaced rows, starting with the first; and the last row too.</summary>
    public static IEnumerable<T> Thinned<T>(this IEnumerable<T> rows, int maxRows = UsualRows)
    {
        T[] all = [.. rows];
        int stride = 1 + ((all.Length - 1) / maxRows);
        return all.Where((_, i) => i % stride == 0 || i == all.Length - 1);
    }
}
