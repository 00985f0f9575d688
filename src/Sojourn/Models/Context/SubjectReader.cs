using System.Globalization;
using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Models.Context;

/// <summary>Reads from a cohort's histories what a model with context needs: each subject's past, and its stays in pieces.</summary>
/// <param name="cohort">The subjects.</param>
/// <param name="dates">The cells in which stays are measured, or null where no term goes by the date.</param>
internal sealed class SubjectReader(Cohort cohort, DateGrid? dates)
{
    private readonly Histories data = cohort.Data;
    private readonly int varying = cohort.Data.Options.Varying.Count;

    /// <summary>The steps that a clock has run by a raw time, given the value of its origin's column; or null if that is no time.</summary>
    public static double? StepsSince(string origin, double time, TimeGrid grid)
    {
        double age = Covariate.ParseNumber(origin);
        if (!double.IsNaN(age))
        {
            return age / grid.Step.Value;
        }

        if (grid.IsDated && DateTime.TryParse(origin, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out DateTime date))
        {
            return grid.Between(grid.ToRaw(date, Option.Origin), time);
        }

        return Duration.ParseOrNull(origin) is { Value: >= 0 } length ? grid.ToRaw(length, Option.Origin) / grid.StepInRawTime() : null;
    }

    /// <summary>A subject's first value of the origin's column, which is empty if it has none.</summary>
    public string OriginOf(Subject subject)
    {
        int column = Array.IndexOf(data.TrackedColumns, data.Options.Origin);
        return column < 0 ? "" : subject.Readings.Select(reading => reading.Values[column]).FirstOrDefault(text => text != "") ?? "";
    }

    /// <summary>How a subject began, and what came before its open stay.</summary>
    public SubjectPast PastOf(Subject subject)
    {
        ArraySegment<TimedStay> stays = data.StaysOf(subject);
        int initialClock = InitialClock(subject, stays[0].Start);
        var past = new Past(initialClock, PreviousState: null, Transitions: 0);
        for (int i = 1; i < stays.Count; i++)
        {
            past = PastAt(stays, i, past, initialClock);
        }

        StayKey first = stays[0].Key;
        var began = new Position(cohort.States[first.State], first.Entry, !first.HasLength) { Past = new Past(initialClock, null, 0) };
        return new SubjectPast(began, ProfileAt(subject, first.Profile, stays[0].Start), past);
    }

    /// <summary>The steps that a subject's open stay has outlasted.</summary>
    public int AgeOf(Subject subject) =>
        dates is null
            ? subject.StepsSeen(data.Grid)
            : Math.Max(subject.Entry, dates.LastCellBy(subject.Seen) - dates.CellOf(subject.Start));

    /// <summary>A profile of the data, and then the subject's varying covariates as they stood at a raw time.</summary>
    public string ProfileAt(Subject subject, int profile, double time)
    {
        string fixedPart = data.Profiles.Texts[profile];
        if (varying == 0)
        {
            return fixedPart;
        }

        int latest = Array.FindLastIndex(subject.Readings, reading => reading.Time <= time);
        string[] values = latest < 0 ? new string[varying] : subject.Readings[latest].Values[..varying];
        return fixedPart + Profiles.Separator + string.Join(Profiles.Separator, values);
    }

    /// <summary>A subject's stays, each cut where a varying covariate changes. Pieces with no step at risk are left out.</summary>
    public List<StayPiece> PiecesOf(Subject subject, int number)
    {
        ArraySegment<TimedStay> stays = data.StaysOf(subject);
        double halfLife = HalfLife.InRawTime(data.Options, data.Grid);
        int initialClock = InitialClock(subject, stays[0].Start);
        var past = new Past(initialClock, PreviousState: null, Transitions: 0);
        var pieces = new List<StayPiece>();
        for (int i = 0; i < stays.Count; i++)
        {
            TimedStay stay = stays[i];
            past = i == 0 ? past : PastAt(stays, i, past, initialClock);
            var whole = new StayPiece
            {
                Subject = number,
                State = cohort.States[stay.Key.State],
                Entry = stay.Key.Entry,
                Last = LastStepOf(stay),
                Next = stay.Key.IsCensored ? null : cohort.States[stay.Key.Next],
                UnknownStart = !stay.Key.HasLength,
                Past = past,
                Date = dates?.CellOf(stay.Start) ?? 0,
                Profile = ProfileAt(subject, stay.Key.Profile, stay.Start),
                Weight = stay.Weight * HalfLife.Discount(stay.Start, data.Latest, halfLife),
            };

            // The data's last cell may have barely begun. It would count the stays that ended in it, and not those that went on.
            AddPieces(dates is null ? whole : whole.UpTo(dates.LastCellBy(data.Latest) - whole.Date), stay, subject, pieces);
        }

        return pieces;
    }

    private void AddPieces(StayPiece rest, in TimedStay stay, Subject subject, List<StayPiece> pieces)
    {
        // A covariate acts only after its row, so the values on the row that ends the stay are not its own.
        foreach (Reading reading in varying == 0 ? [] : subject.Readings)
        {
            if (reading.Time <= stay.Start || reading.Time >= stay.End)
            {
                continue;
            }

            int age = Math.Clamp(StepsBetween(stay.Start, reading.Time), rest.Entry, Math.Max(rest.Entry, rest.LastSurvived));
            AddIfAtRisk(rest.UpTo(age), pieces);
            rest = rest.After(age) with { Profile = ProfileAt(subject, stay.Key.Profile, reading.Time) };
        }

        AddIfAtRisk(rest, pieces);
    }

    private static void AddIfAtRisk(in StayPiece piece, List<StayPiece> pieces)
    {
        if (piece.Last > piece.Entry && piece.Weight > 0)
        {
            pieces.Add(piece);
        }
    }

    private int LastStepOf(in TimedStay stay)
    {
        if (stay.Key.IsCensored)
        {
            return Math.Max(stay.Key.Entry, dates is null ? stay.StepsSeen : dates.LastCellBy(stay.End) - dates.CellOf(stay.Start));
        }

        return Math.Max(stay.Key.Entry + 1, StepsBetween(stay.Start, stay.End));
    }

    private int StepsBetween(double from, double to) =>
        dates is null
            ? (int)Math.Min(int.MaxValue / 4, TimeGrid.RoundHalfUp(data.Grid.Between(from, to)))
            : dates.CellOf(to) - dates.CellOf(from);

    /// <summary>The past of a stay, given that of the one before it. After a gap, the previous state is not known.</summary>
    private Past PastAt(ArraySegment<TimedStay> stays, int index, Past before, int initialClock)
    {
        StayKey previous = stays[index - 1].Key;
        int clock = initialClock + StepsBetween(stays[0].Start, stays[index].Start);
        return previous.IsCensored
            ? new Past(clock, PreviousState: null, before.Transitions)
            : new Past(clock, cohort.States[previous.State], before.Transitions + 1);
    }

    private int InitialClock(Subject subject, double firstTime)
    {
        string origin = OriginOf(subject);
        if (origin.Length == 0)
        {
            return 0;
        }

        if (StepsSince(origin, firstTime, data.Grid) is not double steps || steps > Limits.MaxStaySteps)
        {
            throw new SojournException(
                ErrorCode.InvalidValue,
                $"{Option.Origin} {Words.Quote(origin)} is not a date or an age of at most {Words.Rounded(Limits.MaxStaySteps)} steps. "
                    + $"Mend it, or use a larger {Option.Step}."
            ).At(InputPlace.OfSubject(subject.Id ?? ""));
        }

        return (int)Math.Max(0, TimeGrid.RoundHalfUp(steps));
    }
}
