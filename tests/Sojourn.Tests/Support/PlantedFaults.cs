namespace Sojourn.Tests;

/// <summary>How generated histories depart from plain semi-Markov ones with Weibull stays.</summary>
internal enum Fault
{
    None,

    /// <summary>Stays are memoryless, so a Markov chain is enough.</summary>
    Markov,

    /// <summary>A stay in state 0 is half as long again after one in state 2.</summary>
    PreviousState,

    /// <summary>Each subject has a factor of its own on the length of all its stays.</summary>
    SubjectsDiffer,

    /// <summary>Stays grow with the time, until they are half as long again at the end.</summary>
    Drift,
}

/// <summary>Histories in three states that meet the model's assumptions, or break exactly one. validation/ uses them too.</summary>
internal static class PlantedFaults
{
    private const int States = 3;

    /// <summary>The states lie on a ring. A stay leads to the next one with this probability, and otherwise to the one after.</summary>
    private const double ForwardProbability = 0.65;

    /// <summary>One over the Weibull shape of stays that are not memoryless.</summary>
    private const double InverseShape = 0.6;

    /// <summary>Histories that begin in state 0 at time 0, and are censored after being watched for so many steps.</summary>
    public static Histories Generate(Fault fault, int seed, int subjects = 60, int watched = 150)
    {
        var random = new Random(seed);
        var events = new List<StateEvent>();
        for (int subject = 0; subject < subjects; subject++)
        {
            events.AddRange(History($"{subject}", fault, watched, random));
        }

        return Histories.FromEvents(events, new HistoryOptions { Until = watched });
    }

    private static IEnumerable<StateEvent> History(string subject, Fault fault, int watched, Random random)
    {
        double frailty = fault == Fault.SubjectsDiffer ? Math.Exp(random.NextDouble() - 0.5) : 1;
        double inverseShape = fault == Fault.Markov ? 1 : InverseShape;
        int time = 0;
        int state = 0;
        int previous = 0;
        while (time <= watched)
        {
            yield return new StateEvent(subject, time, $"{state}");

            double scale = (3 + (3 * state)) * frailty;
            if (fault == Fault.PreviousState && previous == 2 && state == 0)
            {
                scale *= 1.5;
            }
            else if (fault == Fault.Drift)
            {
                scale *= 1 + (0.5 * time / watched);
            }

            double exponential = -Math.Log(1 - random.NextDouble());
            time += (int)Math.Ceiling(scale * Math.Pow(exponential, inverseShape));

            int places = random.NextDouble() < ForwardProbability ? 1 : 2;
            previous = state;
            state = (state + places) % States;
        }
    }
}
