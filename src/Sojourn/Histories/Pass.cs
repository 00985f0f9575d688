namespace Sojourn;

/// <summary>The settings and the names of one pass over the rows.</summary>
internal sealed class Pass(IRowSource source, HistoryOptions options, TimeGrid grid, double now)
{
    public const int NoSubject = -1;
    public const long NoPlace = -1;

    private readonly double halfLife = HalfLifeOf(options, grid);

    public TimeGrid Grid => grid;

    public HistoryOptions Options => options;

    /// <summary>The step is a guess, to be confirmed or replaced when the pass is over.</summary>
    public bool StepOnTrial { get; init; }

    public bool KeepStays { get; init; }

    public NamePool Subjects { get; } = new();

    public NamePool Profiles { get; } = new();

    public StateNames States { get; } = new(options);

    public double Until { get; } = options.Until is Moment until ? grid.Raw(until, "--until") : double.PositiveInfinity;

    /// <summary>The raw time up to which a first stay has an unknown start, or null where the user gave none.</summary>
    public double? UnderWay { get; } =
        options.FirstStayUnknown ? double.PositiveInfinity
        : options.UnderWay is Moment begin ? grid.Raw(begin, "--under-way")
        : null;

    /// <summary>The longest silence that does not interrupt a stay, or NaN where the user gave none.</summary>
    public double MaxGap { get; } =
        options.MaxGap is Duration gap ? grid.Raw(gap, "--max-gap") * (grid.IsCalendar ? 1.04 : 1 + 1e-9) : double.NaN;

    /// <summary>The half-life in raw time, or infinity.</summary>
    public static double HalfLifeOf(HistoryOptions options, TimeGrid grid) =>
        options.HalfLife is not Duration length ? double.PositiveInfinity
        : length.Value > 0 ? grid.Raw(length, "--half-life")
        : throw new SojournException($"--half-life {length} must be above zero.");

    /// <summary>
    /// The weight of a stay by when it began. Going by its end would favour long stays over the short ones that began with
    /// them, and so understate every hazard.
    /// </summary>
    public static double Discount(double start, double now, double halfLife) =>
        double.IsInfinity(halfLife) ? 1 : Math.Pow(0.5, Math.Max(0, now - start) / halfLife);

    public double Discount(double start) => Discount(start, now, halfLife);

    public string Name(int state) => Words.Quote(States.NameOf(state));

    public string Describe(long place, int subject)
    {
        string who = subject == NoSubject || Subjects[subject].Length == 0 ? "" : $"subject {Words.Quote(Subjects[subject])}";
        return place == NoPlace ? (who.Length > 0 ? who : "the data") : source.Describe(place) + (who.Length > 0 ? ", " + who : "");
    }

    public SojournException Error(long place, int subject, string problem) => new SojournException(problem).At(Describe(place, subject));
}
