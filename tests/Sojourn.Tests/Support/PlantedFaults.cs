namespace Sojourn.Tests;

internal enum Fault
{
    None,
    Markov,
    PreviousState,
    SubjectsDiffer,
    Drift,
}

/// <summary>Histories in three states that meet the model's assumptions, or break exactly one. validation/ uses them too.</summary>
internal static class PlantedFaults
{
    public static Histories Generate(Fault fault, int seed, int subjects = 60, int watched = 150)
    {
        var random = new Random(seed);
        var events = new List<StateEvent>();
        for (int subject = 0; subject < subjects; subject++)
        {
            double frailty = fault == Fault.SubjectsDiffer ? Math.Exp(random.NextDouble() - 0.5) : 1;
            for ((int time, int state, int previous) = (0, 0, 0); time <= watched;)
            {
                events.Add(new StateEvent($"{subject}", time, $"{state}"));
                double scale =
                    (3 + (3 * state))
                    * frailty
                    * (fault == Fault.PreviousState && (previous, state) == (2, 0) ? 1.5 : 1)
                    * (fault == Fault.Drift ? 1 + (0.5 * time / watched) : 1);
                time += (int)Math.Ceiling(scale * Math.Pow(-Math.Log(1 - random.NextDouble()), fault == Fault.Markov ? 1 : 0.6));
                (previous, state) = (state, (state + (random.NextDouble() < 0.65 ? 1 : 2)) % 3);
            }
        }

        return Histories.FromEvents(events, new HistoryOptions { Until = watched });
    }
}
