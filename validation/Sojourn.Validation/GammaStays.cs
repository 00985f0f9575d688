using MathNet.Numerics.Distributions;

namespace Sojourn.Validation;

/// <summary>Three normal states with means 0, 2 and 4, and gamma stays of shape 5 and means 20, 30 and 40, with plain scalar algorithms for stays up to 200.</summary>
internal static class GammaStays
{
    private const int States = 3,
        Longest = 200;

    // By state and age, the chance that a stay ends there.
    private static readonly double[][] Hazards =
    [
        .. Enumerable
            .Range(0, States)
            .Select(state =>
                Enumerable
                    .Range(0, Longest)
                    .Select(age => age == Longest - 1 ? 1 : 1 - (Survival(state, age + 1) / Survival(state, age)))
                    .ToArray()
            ),
    ];

    public static (int[] States, double[] Values) Simulate(int steps, Random random)
    {
        var path = new List<int>();
        for (int state = 0; path.Count < steps; state = (state + random.Next(1, States)) % States)
        {
            path.AddRange(Enumerable.Repeat(state, (int)Math.Ceiling(Gamma.Sample(random, 5, Rate(state)))));
        }

        return ([.. path.Take(steps)], [.. path.Take(steps).Select(state => Normal.Sample(random, 2 * state, 1))]);
    }

    /// <summary>The likeliest state at each step, by the forward and backward recursions over states and ages.</summary>
    public static int[] Smooth(double[] values)
    {
        (double[,] entries, double[,] ratios, double[,] exits, double[] now) = Forward(values);
        (double[][] later, double[] fresh, int[] likeliest) = (
            [.. Hazards.Select(_ => Enumerable.Repeat(1.0, Longest + 1).ToArray())],
            new double[States],
            new int[values.Length]
        );
        for (int t = values.Length - 1; t >= 0; t--)
        {
            likeliest[t] = Array.IndexOf(now, now.Max());
            if (t > 0)
            {
                for (int state = 0; state < States; state++)
                {
                    fresh[state] = ratios[t, state] * later[state][0];
                }

                for (int state = 0; state < States; state++)
                {
                    double onward = (fresh.Sum() - fresh[state]) / (States - 1);
                    now[state] += (exits[t - 1, state] * onward) - (entries[t, state] * fresh[state]);
                    for (int age = 0; age < Longest; age++)
                    {
                        later[state][age] =
                            (Hazards[state][age] * onward) + ((1 - Hazards[state][age]) * ratios[t, state] * later[state][age + 1]);
                    }
                }
            }
        }

        return likeliest;
    }

    /// <summary>Filters forward and samples one path backward, which is the main work of a sweep.</summary>
    public static int[] SamplePath(double[] values, Random random)
    {
        (double[,] entries, double[,] ratios, double[,] exits, double[] weights) = Forward(values);
        (int[] path, double[] lengths) = (new int[values.Length], new double[Longest]);
        for (int end = values.Length - 1; end >= 0;)
        {
            (int state, double product) = (Categorical.Sample(random, weights), 1);
            Array.Clear(lengths);
            for (int age = 0; age < Longest && age <= end; age++)
            {
                lengths[age] =
                    entries[end - age, state]
                    * (product *= ratios[end - age, state])
                    * (end == values.Length - 1 ? 1 : Hazards[state][age]);
                product *= 1 - Hazards[state][age];
            }

            int steps = 1 + Categorical.Sample(random, lengths);
            Array.Fill(path, state, (end -= steps) + 1, steps);
            for (int other = 0; other < States && end >= 0; other++)
            {
                weights[other] = other == state ? 0 : exits[end, other];
            }
        }

        return path;
    }

    private static double Rate(int state) => 5.0 / (20 + (10 * state));

    private static double Survival(int state, int steps) => MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(5, Rate(state) * steps);

    private static (double[,] Entries, double[,] Ratios, double[,] Exits, double[] Last) Forward(double[] values)
    {
        (double[,] entries, double[,] ratios, double[,] exits, double[] last) = (
            new double[values.Length, States],
            new double[values.Length, States],
            new double[values.Length, States],
            new double[States]
        );
        (double[][] ages, double[] carried) = ([.. Hazards.Select(_ => new double[Longest + 1])], new double[States]);
        for (int t = 0; t < values.Length; t++)
        {
            double total = 0;
            for (int state = 0; state < States; state++)
            {
                ages[state][0] = entries[t, state] =
                    t == 0 ? 1.0 / States : (exits[t - 1, (state + 1) % States] + exits[t - 1, (state + 2) % States]) / 2;
                ratios[t, state] = Math.Exp(-(values[t] - (2 * state)) * (values[t] - (2 * state)) / 2);
                total += last[state] = ratios[t, state] * (carried[state] + entries[t, state]);
            }

            for (int state = 0; state < States; state++)
            {
                (double[] own, double[] hazards, double ratio, double ending, double going) = (
                    ages[state],
                    Hazards[state],
                    ratios[t, state] /= total,
                    0,
                    0
                );
                for (int age = Longest - 1; age >= 0; age--)
                {
                    double mass = own[age] < 1e-250 ? 0 : own[age] * ratio;
                    ending += mass * hazards[age];
                    going += own[age + 1] = mass * (1 - hazards[age]);
                }

                (exits[t, state], carried[state], last[state]) = (ending, going, last[state] / total);
            }
        }

        return (entries, ratios, exits, last);
    }
}
