using Sojourn.Data;

namespace Sojourn.Checking;

/// <summary>The observed occupancy at one step.</summary>
/// <param name="Shares">The share of subjects in each state.</param>
/// <param name="EffectiveSubjects">The size of a cohort without losses that would have as many left outside absorbing states.</param>
internal readonly record struct ObservedOccupancy(double[] Shares, double EffectiveSubjects);

/// <summary>
/// The Aalen–Johansen estimate of occupancy, by step since each subject was first seen. It is consistent whether or not the
/// process is Markov.
/// </summary>
internal sealed class AalenJohansen
{
    /// <summary>The estimate stops when less than this share of the subjects is still followed outside absorbing states.</summary>
    private const double MinShareFollowed = 0.1;

    private readonly Checker checker;

    // By state, the weight of the subjects that are there and still followed.
    private readonly double[] present;
    private readonly List<StayEnd> ends = [];

    private AalenJohansen(Checker checker, int maxSteps)
    {
        this.checker = checker;
        present = new double[checker.Model.States.Count];
        foreach (IGrouping<int, TimedStay> history in checker.Stays.Where(stay => stay.HasSubject).GroupBy(stay => stay.Subject))
        {
            AddHistory(history, maxSteps);
        }
    }

    public static ObservedOccupancy[] Estimate(Checker checker, int maxSteps) => new AalenJohansen(checker, maxSteps).Estimate(maxSteps);

    /// <summary>Follows a subject up to its first censored stay, after which its clock is no longer known.</summary>
    private void AddHistory(IEnumerable<TimedStay> history, int maxSteps)
    {
        present[checker.StateOf(history.First())] += history.First().Weight;
        int step = 0;
        foreach (TimedStay stay in history.TakeWhile(stay => checker.CanEnd(stay)))
        {
            // A subject lost after so many steps was still seen at the last of them.
            StayKey key = checker.KeyOf(stay);
            int seen = stay.StepsSeen - key.Entry;
            step += key.IsCensored ? seen : Math.Max(1, seen);
            ends.Add(new StayEnd(step, key.State, key.IsCensored ? null : key.Next, stay.Weight));
            if (key.IsCensored || step > maxSteps)
            {
                break;
            }
        }
    }

    private ObservedOccupancy[] Estimate(int maxSteps)
    {
        double total = present.Sum();
        double[] shares = Array.ConvertAll(present, weight => weight / total);
        ILookup<int, StayEnd> endsByStep = ends.Where(end => end.Weight > 0).ToLookup(end => end.Step);
        var estimates = new List<ObservedOccupancy>();
        for (int step = 0; step <= maxSteps; step++)
        {
            bool isFollowed = Unabsorbed(present) >= MinShareFollowed * total;
            if (step > 0 && !isFollowed)
            {
                break;
            }

            double[] sharesBefore = [.. shares];
            double[] atRisk = [.. present];
            foreach (StayEnd end in endsByStep[step])
            {
                present[end.From] -= end.Weight;
                if (end.To is int to)
                {
                    double flow = sharesBefore[end.From] * end.Weight / atRisk[end.From];
                    present[to] += end.Weight;
                    shares[end.From] -= flow;
                    shares[to] += flow;
                }
            }

            double effectiveSubjects = checker.Data.SubjectCount * Unabsorbed(atRisk) / (total * Unabsorbed(sharesBefore));
            estimates.Add(new ObservedOccupancy(Array.ConvertAll(shares, share => Math.Max(0, share)), effectiveSubjects));
        }

        return [.. estimates];
    }

    private double Unabsorbed(double[] byState) => byState.Where((_, state) => !checker.Model.Kernel[state].IsAbsorbing).Sum();

    /// <summary>A transition, or with no next state a loss to follow-up.</summary>
    private readonly record struct StayEnd(int Step, int From, int? To, double Weight);
}
