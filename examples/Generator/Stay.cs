namespace Generator;

/// <summary>How long a visit to a state lasts, in its example's unit of time, and the state that follows.</summary>
internal readonly record struct Stay(double Length, string Next)
{
    /// <summary>The length, rounded up to whole units.</summary>
    public int WholeLength => (int)Math.Ceiling(Length);

    /// <summary>Competing risks: the exit that would come first is the one that happens.</summary>
    public static Stay Earliest(params Stay[] exits) => exits.MinBy(exit => exit.Length);
}
