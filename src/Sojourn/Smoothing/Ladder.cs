namespace Sojourn.Smoothing;

/// <summary>
/// Cuts a range of steps into rungs that widen as the steps grow, so that their number grows with the logarithm of the range. Some
/// steps, such as deadlines, are rungs of their own.
/// </summary>
internal sealed class Ladder
{
    /// <summary>A rung is at most this share of its first step wide. The first 32 are then single steps.</summary>
    private const double RelativeWidth = 1.0 / 16;

    /// <summary>A range that starts far from zero, such as that of people's ages, still gets about so many rungs.</summary>
    private const int MinRungs = 30;

    private readonly int[] lasts;

    /// <param name="first">The first step of the range.</param>
    /// <param name="last">Its last step.</param>
    /// <param name="singles">The steps that are rungs of their own.</param>
    public Ladder(int first, int last, int[] singles)
    {
        First = first;
        int maxWidth = Math.Max(1, (last - first) / MinRungs);
        var ends = new SortedSet<int>(singles.SelectMany(step => new[] { step - 1, step }).Where(step => step >= first && step < last));
        int next = first;
        while (next <= last)
        {
            next += Math.Clamp((int)(RelativeWidth * next), 1, first > maxWidth ? maxWidth : int.MaxValue);
            ends.Add(Math.Min(next - 1, last));
        }

        lasts = [.. ends];
    }

    public int First { get; }

    public int Last => lasts[^1];

    public int Count => lasts.Length;

    /// <summary>The first step of each rung.</summary>
    public IEnumerable<int> Firsts => lasts[..^1].Select(last => last + 1).Prepend(First);

    public bool Holds(int step) => step >= First && step <= Last;

    /// <summary>The rung of a step within the range.</summary>
    public int RungOf(int step)
    {
        int found = Array.BinarySearch(lasts, step);
        return found < 0 ? ~found : found;
    }

    /// <summary>The last step of the rung that holds a step within the range.</summary>
    public int LastAlike(int step) => lasts[RungOf(step)];

    /// <summary>The middle of a step's rung, or the step itself outside the range.</summary>
    public double Middle(int step)
    {
        if (!Holds(step))
        {
            return step;
        }

        int rung = RungOf(step);
        int first = rung == 0 ? First : lasts[rung - 1] + 1;
        return (first + lasts[rung]) / 2.0;
    }
}
