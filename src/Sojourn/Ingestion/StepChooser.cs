using Sojourn.Diagnostics;
using Sojourn.Wording;
using static Sojourn.TimeUnit;

namespace Sojourn.Ingestion;

/// <summary>Gathers, in constant memory, what is needed to choose a step where the user gave none.</summary>
internal sealed class StepChooser(bool dated)
{
    /// <summary>A chosen step is coarsened until no stay is longer than this.</summary>
    public const int MaxSteps = 10_000;

    private const double Most = 0.95;
    private const double Resolution = 1e-6;
    private const int StepsPerShortStay = 4;
    private const int SizeShift = 50;

    private static readonly Duration[] DatedSteps =
    [
        new(0.001, Second),
        new(0.01, Second),
        new(0.1, Second),
        new(1, Second),
        new(2, Second),
        new(5, Second),
        new(10, Second),
        new(15, Second),
        new(30, Second),
        new(1, Minute),
        new(2, Minute),
        new(5, Minute),
        new(10, Minute),
        new(15, Minute),
        new(30, Minute),
        new(1, Hour),
        new(2, Hour),
        new(3, Hour),
        new(6, Hour),
        new(12, Hour),
        new(1, Day),
        new(2, Day),
        new(7, Day),
        new(1, Month),
        new(3, Month),
        new(1, Year),
    ];

    // Dates by day of the month; then those on a month's last day, last weekday and first weekday.
    private readonly long[] monthDays = new long[35];

    // Ended stays by the quarter octave of their duration.
    private readonly long[] sizes = new long[1 << (63 - SizeShift)];
    private readonly double[] longestOpen = new double[Limits.MaxStates];
    private readonly bool[] everLeft = new bool[Limits.MaxStates];
    private long times,
        wholeTimes,
        endedStays,
        commonDivisor;
    private double longestEnded,
        earliest = double.PositiveInfinity;

    public double Latest { get; private set; } = double.NegativeInfinity;

    public static Duration FirstGuess(bool dated) => dated ? new Duration(1, Day) : 1;

    /// <summary>The largest round step that is no longer than a raw time.</summary>
    public static Duration AtMost(double size, bool dated)
    {
        var chooser = new StepChooser(dated);
        return chooser.RoundSteps(size).LastOrDefault(step => chooser.Raw(step) <= size * (1 + 1e-9), chooser.RoundSteps(size).First());
    }

    public void AddTime(double time)
    {
        times++;
        Latest = double.MaxNative(Latest, time);
        earliest = double.MinNative(earliest, time);
        double units = dated ? time / Moment.SecondsPerDay : time;
        if (units == Math.Floor(units))
        {
            wholeTimes++;
            if (dated)
            {
                AddDate(Moment.DateOf(time));
            }
        }
    }

    public void AddStay(int state, double duration, bool ended)
    {
        if (!ended)
        {
            longestOpen[state] = double.MaxNative(longestOpen[state], duration);
            return;
        }

        everLeft[state] = true;
        longestEnded = double.MaxNative(longestEnded, duration);
        if (duration > 0)
        {
            endedStays++;
            sizes[BitConverter.DoubleToInt64Bits(duration) >> SizeShift]++;
            if (commonDivisor != 1)
            {
                long other = duration < 1e12 ? (long)Math.Round(duration / Resolution) : 1;
                while (commonDivisor != 0 && other % commonDivisor is long rest && rest != 0)
                {
                    (other, commonDivisor) = (commonDivisor, rest);
                }

                commonDivisor = commonDivisor == 0 ? other : commonDivisor;
            }
        }
    }

    /// <summary>The step, and why in a few words.</summary>
    public (Duration Step, string Reason) Choose()
    {
        (Duration step, string reason) =
            wholeTimes < Most * times ? (Resolving(), "to resolve the short stays")
            : !dated ? (1, "as the times are whole numbers")
            : monthDays.Max() >= Most * times && Latest - earliest >= 28 * Moment.SecondsPerDay
                ? (new Duration(1, Month), "as the dates are monthly")
            : (new Duration(1, Day), "as the times are dates");

        double longest = Longest();
        return longest <= MaxSteps * Raw(step)
            ? (step, reason)
            : (
                RoundSteps(longest / MaxSteps).FirstOrDefault(s => longest <= MaxSteps * Raw(s), DatedSteps[^1]),
                $"so that the longest stay has at most {Words.Count(MaxSteps, "step")}"
            );
    }

    /// <summary>Time spent in a state that nobody leaves says nothing of the scale.</summary>
    private double Longest()
    {
        double longest = longestEnded;
        for (int state = 0; state < longestOpen.Length; state++)
        {
            longest = everLeft[state] || endedStays == 0 ? Math.Max(longest, longestOpen[state]) : longest;
        }

        return longest;
    }

    private Duration Resolving()
    {
        int size = 0;
        for (long below = 0; endedStays > 0 && (below += sizes[size]) < 0.1 * endedStays;)
        {
            size++;
        }

        double shortStay = endedStays > 0 ? BitConverter.Int64BitsToDouble((long)size << SizeShift) : Longest() / 10;
        if (shortStay < 1e-200)
        {
            return FirstGuess(dated);
        }

        // A finer step than the one on which all durations already lie would resolve nothing more.
        double fine = shortStay / StepsPerShortStay;
        Duration[] steps = [.. RoundSteps(fine).Where(step => step.Unit < Month)];
        Duration resolving = steps.LastOrDefault(step => Raw(step) <= fine, steps[0]);
        Duration[] lattices = dated ? steps : [.. steps.Append(0.25).OrderBy(Raw)];
        return lattices.LastOrDefault(step => Raw(step) > Raw(resolving) && Divides(Raw(step)), resolving);
    }

    private bool Divides(double step) =>
        commonDivisor > 0 && step is >= 10 * Resolution and < 1e12 && commonDivisor % (long)Math.Round(step / Resolution) == 0;

    /// <summary>Round steps in rising order, from below the given size to well above it.</summary>
    private IEnumerable<Duration> RoundSteps(double size)
    {
        if (dated)
        {
            return DatedSteps;
        }

        int power = (int)Math.Floor(Math.Log10(size));
        return Enumerable.Range(0, 9).Select(i => Duration.Parse(FormattableString.Invariant($"{"125"[i % 3]}e{power + (i / 3)}")));
    }

    private double Raw(Duration step) => dated ? step.Seconds : step.Value;

    private void AddDate(DateTime date)
    {
        (int year, int month, int day) = date;
        int daysLeft = DateTime.DaysInMonth(year, month) - day;
        monthDays[day]++;
        monthDays[32] += daysLeft == 0 ? 1 : 0;
        if (daysLeft <= 2 || day <= 3)
        {
            DayOfWeek weekday = date.DayOfWeek;
            monthDays[33] += daysLeft == 0 || (daysLeft <= 2 && weekday == DayOfWeek.Friday) ? 1 : 0;
            monthDays[34] += day == 1 || (day <= 3 && weekday == DayOfWeek.Monday) ? 1 : 0;
        }
    }
}
