using Sojourn.Diagnostics;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Gathers, in constant memory, what is needed to choose a step where the user gave none. docs/data.md has the rule.</summary>
/// <param name="grid">The grid on trial. Where its step has a unit, raw times are in seconds.</param>
internal sealed class StepChooser(TimeGrid grid)
{
    /// <summary>A chosen step is coarsened until no stay is longer than this.</summary>
    public const int MaxSteps = 10_000;

    /// <summary>The times follow a pattern, such as being whole numbers, if this share of them does.</summary>
    private const double PatternShare = 0.95;

    /// <summary>The length of the short stays is this quantile of those that ended.</summary>
    private const double ShortStayShare = 0.1;

    /// <summary>Where no stay ended, a short one is taken to be so many times shorter than the longest.</summary>
    private const int ShortStaysPerLongest = 10;
    private const int StepsPerShortStay = 4;

    /// <summary>Dates that span less than the shortest month are not monthly, even if they are all on one day.</summary>
    private const double ShortestMonth = 28 * Moment.SecondsPerDay;

    /// <summary>Lengths may lie on a grid of quarters, though that is not a round step.</summary>
    private const double Quarter = 0.25;

    private readonly bool isInSeconds = grid.Step.Unit != TimeUnit.None;
    private readonly RoundSteps roundSteps = new(isDated: grid.Step.Unit != TimeUnit.None);
    private readonly MonthlyDates monthlyDates = new();
    private readonly StayLengths endedStays = new();

    // These two are indexed by state.
    private readonly double[] longestCensored = new double[Limits.MaxStates];
    private readonly bool[] wasEverLeft = new bool[Limits.MaxStates];

    private long times;
    private long wholeTimes;
    private double earliest = double.PositiveInfinity;
    private double latest = double.NegativeInfinity;
    private double longestEnded;

    public void AddTime(double time)
    {
        time = grid.ToCalendar(time);
        times++;
        earliest = double.MinNative(earliest, time);
        latest = double.MaxNative(latest, time);
        double units = isInSeconds ? time / Moment.SecondsPerDay : time;
        if (units != Math.Floor(units))
        {
            return;
        }

        wholeTimes++;
        if (grid.IsDated)
        {
            monthlyDates.Add(Moment.DateOf(time));
        }
    }

    public void AddStay(int state, double length, bool hasEnded)
    {
        if (!hasEnded)
        {
            longestCensored[state] = double.MaxNative(longestCensored[state], length);
            return;
        }

        wasEverLeft[state] = true;
        longestEnded = double.MaxNative(longestEnded, length);
        if (length > 0)
        {
            endedStays.Add(length);
        }
    }

    public StepChoice Choose()
    {
        double longestStay = LongestStay();
        bool IsCoarseEnough(Duration step) => longestStay <= MaxSteps * roundSteps.InRawTime(step);

        StepChoice choice = ChooseByTimes();
        if (IsCoarseEnough(choice.Step))
        {
            return choice;
        }

        Duration coarser = roundSteps.Around(longestStay / MaxSteps).FirstOrDefault(IsCoarseEnough, RoundSteps.Longest);
        return new StepChoice(coarser, $"so that the longest stay has at most {Words.Count(MaxSteps, "step")}");
    }

    private StepChoice ChooseByTimes()
    {
        if (wholeTimes < PatternShare * times)
        {
            return new StepChoice(StepForShortStays(), "to resolve the short stays");
        }

        if (!isInSeconds)
        {
            return new StepChoice(1, "as the times are whole numbers");
        }

        if (!grid.IsDated)
        {
            return new StepChoice(new Duration(1, TimeUnit.Day), "as the lengths are whole days");
        }

        if (grid.Work is null && monthlyDates.BestFit >= PatternShare * times && latest - earliest >= ShortestMonth)
        {
            return new StepChoice(new Duration(1, TimeUnit.Month), "as the dates are monthly");
        }

        return new StepChoice(new Duration(1, TimeUnit.Day), "as the times are dates");
    }

    private double LongestStay()
    {
        double longest = longestEnded;
        for (int state = 0; state < longestCensored.Length; state++)
        {
            // Time spent in a state that nobody leaves says nothing of the scale, unless there is nothing else to go by.
            if (wasEverLeft[state] || endedStays.Count == 0)
            {
                longest = Math.Max(longest, longestCensored[state]);
            }
        }

        return longest;
    }

    private Duration StepForShortStays()
    {
        double shortStay = endedStays.Count > 0 ? endedStays.Quantile(ShortStayShare) : LongestStay() / ShortStaysPerLongest;
        if (shortStay < TimeGrid.MinStep)
        {
            return TimeGrid.UsualStep(isInSeconds);
        }

        double target = shortStay / StepsPerShortStay;
        Duration[] steps = [.. roundSteps.Around(target).Where(step => step.Unit < TimeUnit.Month)];
        Duration resolving = steps.LastOrDefault(step => roundSteps.InRawTime(step) <= target, steps[0]);

        // A step finer than the grid on which all lengths already lie would resolve nothing more.
        IEnumerable<Duration> grids = isInSeconds ? steps : steps.Append(Quarter).OrderBy(roundSteps.InRawTime);
        IEnumerable<Duration> coarserGrids = grids.Where(step => roundSteps.InRawTime(step) > roundSteps.InRawTime(resolving));
        return coarserGrids.LastOrDefault(step => endedStays.AreMultiplesOf(roundSteps.InRawTime(step)), resolving);
    }
}
