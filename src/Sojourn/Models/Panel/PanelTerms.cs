using Sojourn.Covariates;
using Sojourn.Diagnostics;
using Sojourn.Smoothing;
using Sojourn.Wording;

namespace Sojourn.Models.Panel;

/// <summary>
/// The coefficients of a panel model. Each transition has a block of them, whose terms add up to its log intensity, and all blocks have
/// one layout. Those of misreading follow. A row holds columns within a block. See docs/methods.md, "Panel data".
/// </summary>
internal sealed class PanelTerms
{
    /// <summary>The fit works with dense matrices of this size squared.</summary>
    private const int MaxColumns = 1500;

    // The knots of age lie about two to each doubling, and there are few enough for a long follow-up to stay quick.
    private const double MinKnotSpacing = 0.35;
    private const int MaxKnots = 14;

    private const int ClockKnots = 5;

    /// <summary>The clock is level within each of about so many parts of its range, so that a filter seldom needs new hazards.</summary>
    private const int ClockRungs = 24;

    /// <summary>Over the range of the clock, its trend then varies about as much as a standardised covariate.</summary>
    private const double ClockSpread = 4;

    /// <summary>Before the data, a visit is thought to be misread about this often.</summary>
    private const double MisreadOdds = 0.08;

    // The priors, on the log intensity or the log odds. The slope's scale is that of a Weibull distribution's log shape elsewhere.
    private static readonly TermPrior LevelPrior = TermPrior.Fixed(1.5);
    private static readonly TermPrior SlopePrior = TermPrior.Fixed(0.75);
    private static readonly TermPrior BendPrior = new(0.15) { HasHeavyTails = true };
    private static readonly TermPrior ClockTrendPrior = new(0.2);
    private static readonly TermPrior ClockBendPrior = new(0.1);
    private static readonly TermPrior CovariatePrior = new(0.3) { HasHeavyTails = true };
    private static readonly TermPrior GroupPrior = new(0.3);
    private static readonly TermPrior OddsPrior = TermPrior.Fixed(1.5);

    private readonly Block block;
    private readonly double firstKnot;
    private readonly double knotSpacing;
    private readonly int knots;
    private readonly Entry[][] ageRows;

    public PanelTerms(PanelScales scales, StateSpec[] specs, Design design, bool firstStayUnknown)
    {
        Scales = scales;
        Design = design;
        FirstStayUnknown = firstStayUnknown;
        Exits = Array.ConvertAll(specs, spec => spec.Exits);
        FirstTransition = [.. specs.Select((_, state) => Exits.Take(state).Sum(exits => exits.Length))];
        IsExact = [.. specs.Select((_, state) => scales.ExactStates.Contains(state))];
        Misreadable = scales.MayBeMisread ? [.. Enumerable.Range(0, specs.Length).Where(state => !IsExact[state])] : [];

        firstKnot = Math.Log(Math.Max(1, scales.ShortGap) / 2);
        double range = Math.Max(MinKnotSpacing, LogAge(scales.Longest) - firstKnot);
        knots = Math.Min(MaxKnots, 1 + (int)Math.Ceiling(range / MinKnotSpacing));
        knotSpacing = range / (knots - 1);

        var layout = new TermList();
        block = AddBlock(layout);
        BlockLength = layout.ColumnCount;
        RequireWithinLimit(((double)BlockLength * TransitionCount) + (Misreadable.Length * Misreadable.Length));
        GroupTerms = [.. Enumerable.Range(0, TransitionCount).Select(_ => AddBlock(All).Groups)];
        Misreadings = Add(All, Misreadable.Length * (Misreadable.Length - 1), OddsPrior);
        FirstStates = Add(All, scales.MayBeMisread ? specs.Length : 0, OddsPrior);
        ageRows = [.. Enumerable.Range(1, scales.Longest).Select(EncodeAge)];
    }

    public PanelScales Scales { get; }

    public Design Design { get; }

    public bool FirstStayUnknown { get; }

    /// <summary>By state, the states that it leads to.</summary>
    public int[][] Exits { get; }

    /// <summary>By state, the number of the transition to its first exit.</summary>
    public int[] FirstTransition { get; }

    public bool[] IsExact { get; }

    /// <summary>The states that may be taken for one another.</summary>
    public int[] Misreadable { get; }

    public TermList All { get; } = new();

    public int BlockLength { get; }

    public int StateCount => Exits.Length;

    public int TransitionCount => Scales.LogRates.Length;

    /// <summary>By transition, the effects of the groups.</summary>
    public PenalisedTerm[] GroupTerms { get; }

    /// <summary>For each state that may be misread, the log odds of each other name against its own.</summary>
    public PenalisedTerm Misreadings { get; }

    /// <summary>Where states may be misread, the log odds of beginning in each.</summary>
    public PenalisedTerm FirstStates { get; }

    public double LogMisreadOdds => Math.Log(MisreadOdds / Math.Max(1, Misreadable.Length - 1));

    public int LevelColumn => block.Level.First;

    /// <summary>How many of a block's first columns do not depend on a subject's covariates or group.</summary>
    public int SharedColumns => block.Covariates.First;

    /// <summary>The clock is level for so many steps at a time.</summary>
    public int ClockRungWidth => 1 + ((Scales.Longest - 1) / ClockRungs);

    /// <summary>Whether each covariate term is read at every visit.</summary>
    private IEnumerable<bool> TermsVary =>
        Design.Covariates.SelectMany(covariate => covariate.Terms.Select(_ => Scales.Varying.Contains(covariate.Name)));

    public int ColumnOfCovariate(int term) => block.Covariates.First + term;

    public int ColumnOfGroup(int group) => block.Groups.First + group;

    /// <summary>The baseline at a step of a stay, from 1.</summary>
    public Entry[] AgeRow(int step) => ageRows[Math.Min(step, ageRows.Length) - 1];

    /// <summary>A subject's covariates and group.</summary>
    public Entry[] ProfileRow(Profile profile)
    {
        IEnumerable<Entry> covariates = profile.Terms.Select((value, term) => block.Covariates.At(term, value));
        return profile.Group.Number is int group ? [.. covariates, block.Groups.At(group)] : [.. covariates];
    }

    /// <summary>The part of a log intensity that is the same at all of a subject's steps.</summary>
    public Entry[] FixedRow(Profile profile)
    {
        bool[] varies = [.. TermsVary];
        return [block.Level.At(0), .. ProfileRow(profile).Where((_, term) => term >= varies.Length || !varies[term])];
    }

    /// <summary>The rung of the clock that holds a step, which is counted from the subject's first visit.</summary>
    public int ClockRungOf(int clock) => (Math.Clamp(clock, 1, Scales.Longest) - 1) / ClockRungWidth;

    public Entry[] ClockRow(int rung)
    {
        if (!Scales.HasClock)
        {
            return [];
        }

        double share = Math.Min(1, (rung + 0.5) * ClockRungWidth / Scales.Longest);
        List<Entry> row = [block.ClockTrend.At(0, ClockSpread * (share - 0.5))];
        block.ClockBends.Interpolate(row, share * (ClockKnots - 1));
        return [.. row];
    }

    /// <summary>
    /// The columns along which the likelihood is differentiated, each with the least age at which it counts, in the order of those. The
    /// others belong to a <see cref="FixedRow"/>, and so their derivatives are multiples of the level's.
    /// </summary>
    public (int Column, double MinAge)[] Directions()
    {
        List<(int Column, double MinAge)> inBlock = [];
        PenalisedTerm[] atAnyAge = [block.Level, block.Slope, block.ClockTrend, block.ClockBends];
        inBlock.AddRange(atAnyAge.SelectMany(term => term.Columns).Select(column => (column, 0.0)));
        inBlock.AddRange(block.Covariates.Columns.Zip(TermsVary).Where(term => term.Second).Select(term => (term.First, 0.0)));
        inBlock.AddRange(block.Bends.Columns.Select((column, knot) => (column, knot == 0 ? 0 : AgeOfKnot(knot - 1))));

        List<(int Column, double MinAge)> all = [.. Misreadings.Columns.Concat(FirstStates.Columns).Select(column => (column, 0.0))];
        for (int transition = 0; transition < TransitionCount; transition++)
        {
            all.AddRange(inBlock.Select(direction => ((transition * BlockLength) + direction.Column, direction.MinAge)));
        }

        return [.. all.OrderBy(direction => direction.MinAge)];
    }

    /// <summary>The intensity of a step is that at its middle.</summary>
    private static double LogAge(int step) => Math.Log(step - 0.5);

    /// <summary>A term without coefficients takes no place in the list.</summary>
    private static PenalisedTerm Add(TermList terms, int count, TermPrior prior, bool isWalk = false)
    {
        if (count == 0)
        {
            return new PenalisedTerm(terms.ColumnCount, 0, [], prior);
        }

        return isWalk ? terms.AddRandomWalk(count, prior) : terms.AddIndependent(count, prior);
    }

    private static void RequireWithinLimit(double columns)
    {
        if (columns > MaxColumns)
        {
            throw new SojournException(
                ErrorCode.LimitExceeded,
                $"These moves, covariates and groups make {Words.Count(columns, "coefficient")}, and a model of visits takes "
                    + $"{Words.Rounded(MaxColumns)}. List fewer moves with {Option.Allow}, use fewer covariates or groups, or, without "
                    + $"either, sample the paths with {Option.Sweeps}."
            );
        }
    }

    private double AgeOfKnot(int knot) => Math.Exp(firstKnot + (knot * knotSpacing));

    private Block AddBlock(TermList terms) =>
        new(
            Level: Add(terms, 1, LevelPrior),
            Slope: Add(terms, Scales.Shape == StayShape.Constant ? 0 : 1, SlopePrior),
            Bends: Add(terms, Scales.Shape == StayShape.Free ? knots : 0, BendPrior, isWalk: true),
            ClockTrend: Add(terms, Scales.HasClock ? 1 : 0, ClockTrendPrior),
            ClockBends: Add(terms, Scales.HasClock ? ClockKnots : 0, ClockBendPrior, isWalk: true),
            Covariates: Add(terms, Design.Terms.Length, CovariatePrior),
            Groups: Add(terms, Design.Groups.Length, GroupPrior)
        );

    private Entry[] EncodeAge(int step)
    {
        List<Entry> row = [block.Level.At(0)];
        if (block.Slope.Count > 0)
        {
            // The level is that of the middle knot, near which the visits say the most.
            row.Add(block.Slope.At(0, LogAge(step) - firstKnot - (knotSpacing * (knots - 1) / 2)));
        }

        if (block.Bends.Count > 0)
        {
            block.Bends.Interpolate(row, (LogAge(step) - firstKnot) / knotSpacing);
        }

        return [.. row];
    }

    private sealed record Block(
        PenalisedTerm Level,
        PenalisedTerm Slope,
        PenalisedTerm Bends,
        PenalisedTerm ClockTrend,
        PenalisedTerm ClockBends,
        PenalisedTerm Covariates,
        PenalisedTerm Groups
    );
}
