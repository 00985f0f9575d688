using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>What the parts of one pass over the rows share: its settings in raw time, and the names that it has numbered.</summary>
internal sealed class Pass
{
    private readonly IRowSource source;
    private readonly double halfLife;
    private readonly double now;

    // By state, as far as it has been asked for.
    private readonly List<bool> isAbsorbing = [];

    /// <param name="source">The rows.</param>
    /// <param name="options">How they become stays.</param>
    /// <param name="grid">The steps.</param>
    /// <param name="badRows">The faults that earlier passes found.</param>
    /// <param name="now">
    /// The raw time from which a half-life is measured. Until a pass has found it, it is null and the weights that a half-life
    /// gives are of no use.
    /// </param>
    public Pass(IRowSource source, HistoryOptions options, TimeGrid grid, BadRowLog badRows, double? now)
    {
        BadRows = badRows;
        this.source = source;
        this.now = now ?? double.NaN;
        halfLife = HalfLife.InRawTime(options, grid);
        Options = options;
        Grid = grid;
        Order = new RowOrder(this);
        States = new StateNames(options);
        Until = options.Until is Moment until ? grid.ToRaw(until, Option.Until) : double.PositiveInfinity;
        UnderWay = UnderWayInRawTime(options, grid);
        MaxGap = new GapLimit(options.MaxGap, Option.MaxGap, grid);
        Readings = options.TrackedColumns().Length > 0 ? new ReadingLog(this) : null;
    }

    public HistoryOptions Options { get; }

    public TimeGrid Grid { get; }

    /// <summary>Whether the step is a guess, to be confirmed or replaced when the pass is over.</summary>
    public bool StepOnTrial { get; init; }

    /// <summary>Whether each stay is kept, besides the counts.</summary>
    public bool KeepStays { get; init; }

    public NamePool Subjects { get; } = new();

    public NamePool Profiles { get; } = new();

    /// <summary>The rows' values of the tracked columns, each preceded by <see cref="Data.Profiles.Separator"/>.</summary>
    public NamePool TrackedValues { get; } = new();

    public StateNames States { get; }

    /// <summary>The raw time at which observation ends, or infinity.</summary>
    public double Until { get; }

    /// <summary>The raw time up to which a first stay has an unknown start, or null where the options do not say.</summary>
    public double? UnderWay { get; }

    public GapLimit MaxGap { get; }

    public BadRowLog BadRows { get; }

    public RowOrder Order { get; }

    /// <summary>Null where no column is tracked.</summary>
    public ReadingLog? Readings { get; }

    /// <summary>Whether the options say that a state cannot be left.</summary>
    public bool IsAbsorbing(RowState state)
    {
        while (isAbsorbing.Count <= state.Index)
        {
            string name = States.FirstNameOf(isAbsorbing.Count);
            isAbsorbing.Add(Options.Absorbing.Append(Options.Finish).Any(given => given is not null && States.AreSame(given, name)));
        }

        return state.IsKnown && isAbsorbing[state.Index];
    }

    /// <summary>The factor that the half-life gives to a stay that began at this raw time.</summary>
    public double Discount(double start) => HalfLife.Discount(start, now, halfLife);

    /// <summary>A state as a message names it.</summary>
    public string Name(RowState state) => state.IsKnown ? Words.Quote(States.NameOf(state.Index)) : "a missing state";

    /// <summary>The file, line and subject, as far as there are any.</summary>
    public InputPlace Describe(RowPlace place, int subject)
    {
        string id = subject == TimedStay.NoSubject ? "" : Subjects[subject];
        if (place.IsNone)
        {
            return id.Length > 0 ? InputPlace.OfSubject(id) : new InputPlace("the data");
        }

        InputPlace line = source.Describe(place);
        return id.Length > 0 ? line.WithSubject(id) : line;
    }

    public SojournException Error(RowPlace place, int subject, ErrorCode code, Message problem) =>
        new SojournException(code, problem) { IsOfHistory = true }.At(Describe(place, subject));

    public SojournException Error(in HistoryRow row, ErrorCode code, Message problem) => Error(row.Place, row.Subject, code, problem);

    private static double? UnderWayInRawTime(HistoryOptions options, TimeGrid grid)
    {
        if (options.FirstStayUnknown)
        {
            return double.PositiveInfinity;
        }

        return options.UnderWay is Moment begin ? grid.ToRaw(begin, Option.UnderWay) : null;
    }
}
