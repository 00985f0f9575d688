using MathNet.Numerics.Distributions;

namespace Sojourn.Validation;

/// <summary>A visit as a row of a table. The properties name the columns.</summary>
/// <param name="Id">The subject.</param>
/// <param name="Time">The step.</param>
/// <param name="State">The state then.</param>
/// <param name="X">A normal covariate.</param>
/// <param name="Z">A binary covariate.</param>
/// <param name="W">A uniform covariate without any effect.</param>
internal sealed record VisitRow(int Id, int Time, string State, double X, int Z, double W);

/// <summary>A transition with proportional hazards.</summary>
/// <param name="From">The state left.</param>
/// <param name="To">The state entered.</param>
/// <param name="Survival">The survival function that it would give alone, where the covariates are zero.</param>
/// <param name="X">The log hazard ratio of x.</param>
/// <param name="Z">The log hazard ratio of z.</param>
internal sealed record TrueTransition(string From, string To, Func<double, double> Survival, double X, double Z);

/// <summary>Subjects who fall ill, recover or die, and are seen at visits. The benchmarks and the tests use it too.</summary>
internal sealed record IllnessProcess(string Name, TrueTransition[] Transitions)
{
    public const int LastStep = 60;

    public static readonly IllnessProcess Markov = With("Markov", Weibull(20, 1), Weibull(16, 1), Weibull(35, 1));
    public static readonly IllnessProcess WeibullStays = With("Weibull", Weibull(20, 2), Weibull(16, 1.5), Weibull(35, 0.8));
    public static readonly IllnessProcess TwoHumped = With("Two-humped", Humps(8, 32), Humps(7, 24), Weibull(35, 1));

    public (string From, string To)[] Allowed => Array.ConvertAll(Transitions, transition => (transition.From, transition.To));

    /// <summary>The same process, in which about one subject in twenty also dies while well.</summary>
    public IllnessProcess WithRareDeath() => this with { Transitions = [.. Transitions, new("well", "dead", Weibull(700, 1), 0, 0)] };

    /// <summary>Visits from step 0 on, with so many steps between them. A death shows at the next visit, which is the last.</summary>
    public IEnumerable<VisitRow> Visits(int subjects, Random random, int minGap = 3, int maxGap = 12)
    {
        for (int id = 0; id < subjects; id++)
        {
            var visit = new VisitRow(
                id,
                0,
                "well",
                Math.Round(Normal.Sample(random, 0, 1), 3),
                random.Next(2),
                Math.Round(random.NextDouble(), 3)
            );
            string[] path = Path(visit.X, visit.Z, random);
            for (int time = 0; time <= LastStep && visit.State != "dead"; time += random.Next(minGap, maxGap + 1))
            {
                visit = visit with { Time = time, State = path[time] };
                yield return visit;
            }
        }
    }

    /// <summary>One subject's states at the steps 0 to <see cref="LastStep"/>.</summary>
    public string[] Path(double x, int z, Random random)
    {
        string[] path = new string[LastStep + 1];
        path[0] = "well";
        int age = 0;
        for (int step = 1; step <= LastStep; step++)
        {
            // Each exit has a constant intensity within the step, and the first to happen wins.
            path[step] = path[step - 1];
            double soonest = 1;
            foreach (TrueTransition exit in Transitions.Where(transition => transition.From == path[step - 1]))
            {
                double intensity = Math.Log(exit.Survival(age) / exit.Survival(age + 1)) * Math.Exp((exit.X * x) + (exit.Z * z));
                double wait = -Math.Log(1 - random.NextDouble()) / intensity;
                if (wait < soonest)
                {
                    soonest = wait;
                    path[step] = exit.To;
                }
            }

            age = path[step] == path[step - 1] ? age + 1 : 0;
        }

        return path;
    }

    public static IEnumerable<string> Lines(IEnumerable<VisitRow> visits) =>
        visits
            .Select(visit => FormattableString.Invariant($"{visit.Id},{visit.Time},{visit.State},{visit.X},{visit.Z},{visit.W}"))
            .Prepend("id,time,state,x,z,w");

    private static IllnessProcess With(
        string name,
        Func<double, double> onset,
        Func<double, double> recovery,
        Func<double, double> death
    ) =>
        new(
            name,
            [
                new("well", "ill", onset, X: 0.5, Z: -0.4),
                new("ill", "well", recovery, X: 0, Z: 0.3),
                new("ill", "dead", death, X: 0.3, Z: 0),
            ]
        );

    private static Func<double, double> Weibull(double scale, double shape) => time => Math.Exp(-Math.Pow(time / scale, shape));

    /// <summary>An even mixture of two log-normal distributions with these medians.</summary>
    private static Func<double, double> Humps(double early, double late)
    {
        static double Survival(double time, double median) => Normal.CDF(0, 1, Math.Log(median / time) / 0.25);
        return time => (Survival(time, early) + Survival(time, late)) / 2;
    }
}
