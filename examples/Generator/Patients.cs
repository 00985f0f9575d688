namespace Generator;

/// <summary>Patients who move between a ward and intensive care until they go home or die. Age and treatment shift the hazards.</summary>
internal static class Patients
{
    private const int Count = 600;

    public static IEnumerable<string> Log(Random random)
    {
        yield return "patient,day,state,age,sex,treatment";
        for (int patient = 1; patient <= Count; patient++)
        {
            (int age, bool isNew, int followed) = (
                (int)Math.Clamp(66 + (13 * random.Normal()), 18, 98),
                random.Next(2) == 0,
                random.Next(4, 90)
            );
            string about = $"{age},{(random.Next(2) == 0 ? "F" : "M")},{(isNew ? "new" : "control")}",
                state = random.NextDouble() < 0.25 ? "intensive" : "ward";
            double Wait(double scale, double shape, double logRatio) => random.Weibull(scale * Math.Exp(-logRatio / shape), shape);
            for (int day = 0; ;)
            {
                yield return $"{patient},{day},{state},{about}";
                (double Days, string Next)[] exits = state switch
                {
                    "ward" =>
                    [
                        (Wait(11, 1.6, (-0.02 * (age - 66)) + (isNew ? 0.4 : 0)), "home"),
                        (Wait(90, 0.7, 0), "intensive"),
                        (Wait(150, 1, 0.04 * (age - 66)), "dead"),
                    ],
                    "intensive" => [(Wait(7, 1.3, 0), "ward"), (Wait(30, 0.9, (0.04 * (age - 66)) - (isNew ? 0.3 : 0)), "dead")],
                    _ => [],
                };
                if (exits.Length == 0)
                {
                    break;
                }

                if ((day += (int)Math.Ceiling(exits.Min().Days)) > followed)
                {
                    yield return $"{patient},{followed},{state},{about}";
                    break;
                }

                state = exits.Min().Next;
            }
        }
    }
}
