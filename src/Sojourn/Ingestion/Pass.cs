using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>The settings and the names of one pass over the rows.</summary>
internal sealed class Pass(IRowSource source, HistoryOptions options, TimeGrid grid, double now)
{
    public const int NoSubject = -1;
    public const long NoPlace = -1;

    private readonly double halfLife = HalfLife.InRawTime(options, grid);

    public TimeGrid Grid => grid;

    public HistoryOptions Options => options;

    /// <summary>The step is a guess, to be confirmed or replaced when the pass is over.</summary>
    public bool StepOnTrial { get; init; }

    public bool KeepStays { get; init; }

    public NamePool Subjects { get; } = new();

    public NamePool Profiles { get; } = new();

    public StateNames States { get; } = new(options);

    public double Until { get; } = options.Until is Moment until ? grid.ToRaw(until, Option.Until) : double.PositiveInfinity;

    /// <summary>The raw time up to which a first stay has an unknown start, or null where the user gave none.</summary>
    public double? UnderWay { get; } =
        options.FirstStayUnknown ? double.PositiveInfinity
        : options.UnderWay is Moment begin ? grid.ToRaw(begin, Option.UnderWay)
        : null;

    /// <summary>The longest silence that does not interrupt a stay, or NaN where the user gave none.</summary>
    public double MaxGap { get; } =
        options.MaxGap is Duration gap ? grid.ToRaw(gap, Option.MaxGap) * (grid.IsCalendar ? 1.04 : 1 + 1e-9) : double.NaN;

    public double Discount(double start) => HalfLife.Discount(start, now, halfLife);

    public string Name(int state) => Words.Quote(States.NameOf(state));

    public string Describe(long place, int subject)
    {
        string who = subject == NoSubject || Subjects[subject].Length == 0 ? "" : $"subject {Words.Quote(Subjects[subject])}";
        return place == NoPlace ? (who.Length > 0 ? who : "the data") : source.Describe(place) + (who.Length > 0 ? ", " + who : "");
    }

    public SojournException Error(long place, int subject, string problem) => new SojournException(problem).At(Describe(place, subject));
}
