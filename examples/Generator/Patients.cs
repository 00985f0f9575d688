namespace Generator;

/// <summary>Patients who move between a ward and intensive care until they go home or die. Age and treatment shift the hazards.</summary>
internal static class Patients
{
    private const int Count = 600;
    private const int MeanAge = 66;

    public static IEnumerable<string> Log(Random random)
    {
        yield return "patient,day,state,age,sex,treatment";
        for (int id = 1; id <= Count; id++)
        {
            Patient patient = Admit(random);
            string treatment = patient.HasNewTreatment ? "new" : "control";
            foreach ((int day, string state) in History(random, patient))
            {
                yield return $"{id},{day},{state},{patient.Age},{patient.Sex},{treatment}";
            }
        }
    }

    private static Patient Admit(Random random) =>
        new(
            Age: (int)Math.Clamp(MeanAge + (13 * random.Normal()), 18, 98),
            HasNewTreatment: random.Next(2) == 0,
            DaysFollowed: random.Next(4, 90),
            Sex: random.Next(2) == 0 ? "F" : "M"
        );

    /// <summary>A patient's changes of state. If follow-up ends in hospital, a last row gives the state on that day.</summary>
    private static IEnumerable<(int Day, string State)> History(Random random, Patient patient)
    {
        string state = random.Chance(0.25) ? "intensive" : "ward";
        int day = 0;
        yield return (day, state);
        while (state is "ward" or "intensive")
        {
            Stay stay = state == "ward" ? WardStay(random, patient) : IntensiveStay(random, patient);
            day += stay.WholeLength;
            if (day > patient.DaysFollowed)
            {
                yield return (patient.DaysFollowed, state);
                yield break;
            }

            state = stay.Next;
            yield return (day, state);
        }
    }

    private static Stay WardStay(Random random, Patient patient)
    {
        double treatmentEffect = patient.HasNewTreatment ? 0.4 : 0;
        return Stay.Earliest(
            Exit(random, "home", scale: 11, shape: 1.6, logHazardRatio: (-0.02 * patient.YearsAboveMean) + treatmentEffect),
            Exit(random, "intensive", scale: 90, shape: 0.7, logHazardRatio: 0),
            Exit(random, "dead", scale: 150, shape: 1, logHazardRatio: 0.04 * patient.YearsAboveMean)
        );
    }

    private static Stay IntensiveStay(Random random, Patient patient)
    {
        double treatmentEffect = patient.HasNewTreatment ? -0.3 : 0;
        return Stay.Earliest(
            Exit(random, "ward", scale: 7, shape: 1.3, logHazardRatio: 0),
            Exit(random, "dead", scale: 30, shape: 0.9, logHazardRatio: (0.04 * patient.YearsAboveMean) + treatmentEffect)
        );
    }

    /// <summary>The days until one exit. Multiplying a Weibull hazard by r is the same as dividing its scale by r^(1/shape).</summary>
    private static Stay Exit(Random random, string next, double scale, double shape, double logHazardRatio) =>
        new(random.Weibull(scale * Math.Exp(-logHazardRatio / shape), shape), next);

    private sealed record Patient(int Age, bool HasNewTreatment, int DaysFollowed, string Sex)
    {
        public int YearsAboveMean => Age - MeanAge;
    }
}
