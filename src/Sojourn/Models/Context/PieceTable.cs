using System.Runtime.CompilerServices;
using Sojourn.Covariates;
using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>Steps of a piece that lie in one bin of each time axis, and so have one hazard.</summary>
internal readonly record struct StepRun(int Age, int Clock, int Date, int Length);

/// <summary>
/// One state's stays, ready for the likelihood of any of its transitions. No stay is expanded into a row for each step: a piece holds the
/// subject's entries once, and its steps are taken in runs.
/// </summary>
internal sealed record PieceTable
{
    private readonly Entry[] entries;
    private readonly int[] entryStarts;
    private readonly int longestStay;

    /// <param name="design">The state's terms.</param>
    /// <param name="pieces">Its stays, subject by subject.</param>
    /// <param name="profiles">Each of their profiles in the design's terms.</param>
    public PieceTable(StateDesign design, StayPiece[] pieces, Dictionary<string, Profile> profiles)
    {
        Design = design;
        var split = new List<StayPiece>(pieces.Length);
        var rows = new List<Entry>();
        List<int> starts = [0];
        foreach (StayPiece piece in pieces)
        {
            Profile profile = profiles[piece.Profile];
            StayPiece rest = piece;
            while (rest.Entry < rest.Last)
            {
                int interval = design.Subject.IntervalOf(rest.Entry + 1, rest.UnknownStart);
                split.Add(rest.UpTo(design.Subject.LastStepOf(interval)));
                design.Subject.EncodeProfile(profile, interval, rows);
                design.Subject.EncodePast(piece.Past, rows);
                starts.Add(rows.Count);
                rest = rest.After(split[^1].Last);
            }
        }

        Pieces = [.. split];
        entries = [.. rows];
        entryStarts = [.. starts];
        SubjectStarts = [.. Enumerable.Range(0, split.Count).Where(i => i == 0 || split[i].Subject != split[i - 1].Subject), split.Count];

        // The steps of stays of unknown start follow those of the others.
        longestStay = design.Scales.LongestStay;
        int AgeIndex(int step) => step > longestStay ? AgeAxis.IndexOf(step - longestStay, unknownStart: true) : step;
        Ages = new BinnedAxis(design.Age, 1, Array.Exists(pieces, piece => piece.UnknownStart) ? 2 * longestStay : longestStay, AgeIndex);
        Clocks = new BinnedAxis(design.Clock, design.Clock?.Ladder.First ?? 0, design.Clock?.Ladder.Last ?? 0);
        Dates = new BinnedAxis(design.Date, design.Shared.FirstCell, design.Shared.LastCell);
    }

    public StateDesign Design { get; }

    public StayPiece[] Pieces { get; private init; }

    /// <summary>The first piece of each subject, and then the number of pieces.</summary>
    public int[] SubjectStarts { get; }

    public BinnedAxis Ages { get; }

    public BinnedAxis Clocks { get; }

    public BinnedAxis Dates { get; }

    /// <summary>A piece's entries of the subject's terms.</summary>
    public ReadOnlySpan<Entry> RowOf(int piece) => entries.AsSpan(entryStarts[piece]..entryStarts[piece + 1]);

    /// <summary>The run that begins at a step of a piece, and ends no later than another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StepRun RunFrom(in StayPiece piece, int step, int lastStep)
    {
        int length = lastStep - step + 1;
        int age = Ages.BinOf(piece.UnknownStart ? longestStay + step : step, ref length);
        int clock = Clocks.BinOf(piece.Past.Clock + step, ref length);
        int date = Dates.BinOf(piece.Date + step, ref length);
        return new StepRun(age, clock, date, length);
    }

    /// <summary>The same pieces as they had been seen by a cell.</summary>
    public PieceTable UpTo(int cell) => this with { Pieces = Array.ConvertAll(Pieces, piece => piece.UpTo(cell - piece.Date)) };
}
