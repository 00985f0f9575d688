using Sojourn.Diagnostics;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>What the kinds of row that describe a whole stay have in common. Each is a sighting at either end of the stay.</summary>
internal sealed class StayRows(Pass pass, StayTracker tracker)
{
    /// <summary>Some fifty units in the last place of a double.</summary>
    private const double RelativeRoundingError = 1e-14;
    private const int MinPreviousRows = 64;

    // These are apart from the cursors because the other kinds of row do not need them.
    private PreviousRow[] previousRows = [];

    /// <summary>How far apart two times may be through rounding alone, as where an end was computed from a duration.</summary>
    public static double RoundingError(double time) => RelativeRoundingError * Math.Abs(time);

    public ref PreviousRow PreviousOf(int subject)
    {
        if (subject >= previousRows.Length)
        {
            Array.Resize(ref previousRows, Math.Max(MinPreviousRows, 2 * subject));
        }

        return ref previousRows[subject];
    }

    /// <summary>Takes the sighting at the start of a row's stay.</summary>
    public void Begin(in HistoryRow row, ref Cursor cursor, double start, double length)
    {
        tracker.See(row.Subject, start, row.State, row.Place);

        // A row may only continue the open stay, which then keeps the entry and the profile that it has.
        bool beginsStay = cursor.Start == start && cursor.Seen == start && row.State == cursor.State && !cursor.AtSavedClock;
        if (beginsStay)
        {
            int entry = row.Entry > 0 ? EntryInSteps(row, row.Entry, length) : cursor.Entry;
            cursor.AmendStay(entry, row.UnknownStart, row.Profile);
        }
    }

    /// <summary>Takes the sighting at the end of a row's stay, and that of the next state if the row names one.</summary>
    /// <param name="row">The row.</param>
    /// <param name="cursor">Its subject's cursor.</param>
    /// <param name="time">The raw time of the end.</param>
    /// <param name="isStated">Whether the row gives this end. Otherwise its stay goes on.</param>
    public void End(in HistoryRow row, ref Cursor cursor, double time, bool isStated)
    {
        tracker.See(row.Subject, time, row.State, row.Place);
        if (row.EndsInTransition)
        {
            tracker.See(row.Subject, time, row.Next.State, row.Place);
            cursor.IsIncomplete = time > pass.Until;
        }
        else
        {
            cursor.Censored = isStated && time <= pass.Until;
            cursor.IsIncomplete = !cursor.Censored || row.Next.IsCensored || row.Next.IsKnown;
        }
    }

    /// <summary>A stay's age when it was first seen, in steps. The age and the stay's length are given in raw time.</summary>
    public int EntryInSteps(in HistoryRow row, double entry, double length)
    {
        bool isWithinStay = entry <= length + RoundingError(length) + RoundingError(row.Time);
        if (!isWithinStay)
        {
            throw pass.Error(
                row,
                ErrorCode.InvalidValue,
                $"the stay is first seen at age {Words.Number(entry)}, after its end. "
                    + $"{Option.Entry} is an age, and the duration counts from the true start."
            );
        }

        // A stay that ends lasts at least one step beyond its entry, and that step must be within the limit too.
        double steps = TimeGrid.RoundHalfUp(pass.Grid.StepsIn(entry));
        return (int)Math.Min(Limits.MaxStaySteps - 1, steps);
    }

    /// <summary>The sentence for a row that does not start in the state to which the one before it led.</summary>
    public string BrokenChain(in HistoryRow row, in Cursor cursor) =>
        $"this row is from {pass.Name(row.State)}, but the row before it left the subject in {pass.Name(cursor.State)}.";
}
