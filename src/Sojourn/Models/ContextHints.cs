using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Models;

/// <summary>
/// Quick log-rank tests of what a stationary model leaves out: the weekday, the subject's age and its past. They look at a bounded
/// sample of the stays, and speak only where an effect is both certain and large.
/// </summary>
internal sealed class ContextHints
{
    /// <summary>A transition with fewer cases in the sample cannot show anything clearly.</summary>
    private const int MinTransitions = 40;

    /// <summary>Chance alone passes the threshold of one test with a probability below exp(−this).</summary>
    private const double LogOddsAgainstChance = 8;

    /// <summary>The ratios of observed to expected transitions must have at least this standard deviation.</summary>
    private const double MinSpread = 0.25;

    /// <summary>The weekday is tested step by step, on at most so many steps of a state.</summary>
    private const int MaxStepsByWeekday = 1_000_000;

    private const int AgeClasses = 4;
    private const int DaysPerWeek = 7;

    private readonly Model model;
    private readonly TimeGrid grid;

    // For each kind of context, the transition that it shifts most surely.
    private readonly Dictionary<ContextTerms, (double Excess, string Transition)> findings = [];

    private ContextHints(Model model)
    {
        this.model = model;
        grid = model.Grid;
    }

    public static List<Note> Of(Model model)
    {
        TimedStay[] sample = model.Data?.Sample ?? [];
        if (sample.Length < MinTransitions)
        {
            return [];
        }

        var hints = new ContextHints(model);
        List<Case>[] byState = hints.CasesByState(sample);
        for (int state = 0; state < byState.Length; state++)
        {
            for (int exit = 0; exit < model.Kernel[state].Exits.Length; exit++)
            {
                hints.Test(byState[state], state, exit);
            }
        }

        return hints.Notes();
    }

    private List<Case>[] CasesByState(TimedStay[] sample)
    {
        List<Case>[] byState = new List<Case>[model.States.Count];
        for (int state = 0; state < byState.Length; state++)
        {
            byState[state] = [];
        }

        double firstTime = 0;
        for (int i = 0; i < sample.Length; i++)
        {
            TimedStay stay = sample[i];
            bool isFirst = i == 0 || sample[i - 1].Subject != stay.Subject;
            firstTime = isFirst ? stay.Start : firstTime;
            StayKey key = stay.Key.Renumber(model.Structure!.FromData);
            if (key.HasLength && stay.Weight > 0)
            {
                int previous = isFirst ? model.States.Count : model.StateFromData(sample[i - 1].Key.State);
                byState[key.State].Add(new Case(key, stay.Start, stay.Start - firstTime, previous));
            }
        }

        return byState;
    }

    private void Test(List<Case> cases, int state, int exit)
    {
        int next = model.Kernel[state].Exits[exit];
        if (cases.FindAll(stay => stay.Key.Next == next).Count < MinTransitions)
        {
            return;
        }

        double[] ratios = new double[cases.Count];
        double[] clocks = new double[cases.Count];
        for (int i = 0; i < ratios.Length; i++)
        {
            ratios[i] = model.HazardRatio(state, exit, cases[i].Key.Profile);
            clocks[i] = cases[i].Clock;
        }

        Array.Sort(clocks);
        double[] cumulative = CumulativeHazard(cases, ratios, next);
        var byAge = new Comparison(AgeClasses);
        var byPrevious = new Comparison(model.States.Count + 1);
        for (int i = 0; i < ratios.Length; i++)
        {
            StayKey key = cases[i].Key;
            double expected = ratios[i] * (cumulative[key.Steps] - cumulative[key.Entry]);
            byAge.Add(AgeClassOf(cases[i].Clock, clocks), key.Next == next, expected);
            byPrevious.Add(cases[i].Previous, key.Next == next, expected);
        }

        string transition = $"from {Words.Quote(model.States[state])} to {Words.Quote(model.States[next])}";
        Record(ContextTerms.Clock, byAge, transition);
        Record(ContextTerms.History, byPrevious, transition);
        if (grid is { IsDated: true, Work: null } && grid.Step.Seconds <= Moment.SecondsPerDay)
        {
            Record(ContextTerms.Calendar, ByWeekday(cases, ratios, cumulative, next), transition);
        }
    }

    private static int AgeClassOf(double clock, double[] sorted)
    {
        int ageClass = 0;
        while (ageClass < AgeClasses - 1 && clock > sorted[(ageClass + 1) * sorted.Length / AgeClasses])
        {
            ageClass++;
        }

        return ageClass;
    }

    /// <summary>Breslow's estimate, by step from 0.</summary>
    private static double[] CumulativeHazard(List<Case> cases, double[] ratios, int next)
    {
        int longest = 0;
        foreach (Case stay in cases)
        {
            longest = Math.Max(longest, stay.Key.Steps);
        }

        double[] joining = new double[longest + 2];
        double[] cumulative = new double[longest + 1];
        for (int i = 0; i < ratios.Length; i++)
        {
            StayKey key = cases[i].Key;
            joining[key.Entry + 1] += ratios[i];
            joining[key.Steps + 1] -= ratios[i];
            cumulative[key.Steps] += key.Next == next ? 1 : 0;
        }

        double atRisk = 0;
        for (int step = 1; step <= longest; step++)
        {
            atRisk += joining[step];
            cumulative[step] = cumulative[step - 1] + (cumulative[step] > 0 ? cumulative[step] / atRisk : 0);
        }

        return cumulative;
    }

    private Comparison ByWeekday(List<Case> cases, double[] ratios, double[] cumulative, int next)
    {
        static int WeekdayOf(double local) =>
            (int)(((long)Math.Floor(local / Moment.SecondsPerDay) % DaysPerWeek) + DaysPerWeek) % DaysPerWeek;

        var byWeekday = new Comparison(DaysPerWeek);
        double stepLength = grid.Step.Seconds;
        int stepsLeft = MaxStepsByWeekday;
        for (int i = 0; i < ratios.Length && stepsLeft > 0; i++)
        {
            StayKey key = cases[i].Key;
            double start = grid.ToCalendar(cases[i].Start);
            stepsLeft -= key.Steps - key.Entry;
            for (int step = key.Entry + 1; step <= key.Steps; step++)
            {
                bool endsHere = step == key.Steps && key.Next == next;
                byWeekday.Add(WeekdayOf(start + (step * stepLength)), endsHere, ratios[i] * (cumulative[step] - cumulative[step - 1]));
            }
        }

        return byWeekday;
    }

    private void Record(ContextTerms kind, Comparison comparison, string transition)
    {
        double excess = comparison.ClearExcess();
        if (excess > findings.GetValueOrDefault(kind).Excess)
        {
            findings[kind] = (excess, transition);
        }
    }

    private List<Note> Notes()
    {
        var notes = new List<Note>();
        Add(ContextTerms.Calendar, "the day of the week");
        Add(ContextTerms.Clock, "the subject's age, counted from its first row");
        Add(ContextTerms.History, "the state that the subject came from");
        return notes;

        void Add(ContextTerms kind, string cause)
        {
            if (findings.TryGetValue(kind, out (double Excess, string Transition) finding))
            {
                Message text =
                    $"Moves {finding.Transition} clearly depend on {cause}. This model leaves that out, so forecasts may be wrong and "
                    + $"their bands too narrow. Give {Option.Context.Set(kind)} or {Option.Context.Set(ContextTerms.Auto)}.";
                notes.Add(new Note(NoteCode.ContextMatters, text, isWarning: true));
            }
        }
    }

    /// <summary>A stay with its raw start, the raw time that its subject had been seen by its start, and the state before it.</summary>
    private sealed record Case(StayKey Key, double Start, double Clock, int Previous);

    /// <summary>The transitions observed and expected in each of some classes.</summary>
    private sealed class Comparison(int classes)
    {
        /// <summary>A class with fewer expected transitions would let a few cases decide the test.</summary>
        private const double MinExpected = 5;

        private readonly double[] observed = new double[classes];
        private readonly double[] expected = new double[classes];

        public void Add(int which, bool hasHappened, double due)
        {
            observed[which] += hasHappened ? 1 : 0;
            expected[which] += due;
        }

        /// <summary>How far Pearson's statistic lies above its mean, or 0 unless the classes differ both surely and much.</summary>
        public double ClearExcess()
        {
            double statistic = 0;
            double total = 0;
            int degrees = 0;
            for (int which = 0; which < classes; which++)
            {
                if (expected[which] >= MinExpected)
                {
                    statistic += Math.Pow(observed[which] - expected[which], 2) / expected[which];
                    total += expected[which];
                    degrees++;
                }
            }

            // Laurent and Massart's bound on the tail of a chi-squared variable.
            double excess = statistic - degrees;
            bool isSure = excess > (2 * Math.Sqrt(degrees * LogOddsAgainstChance)) + (2 * LogOddsAgainstChance);
            return isSure && excess > MinSpread * MinSpread * total ? excess : 0;
        }
    }
}
