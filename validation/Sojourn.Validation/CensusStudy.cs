namespace Sojourn.Validation;

/// <summary>
/// Whether census intervals are calibrated. Fleets of a known process are watched for a while and fitted with the defaults;
/// the count that then comes true is ranked among the census draws, ties broken at random.
/// </summary>
internal static class CensusStudy
{
    private const int Fleets = 2000,
        Watched = 40,
        Horizon = 10;
    private static readonly string[] States = ["up", "worn", "down"];

    public static bool Run()
    {
        Console.WriteLine("| Subjects | Rank within 0.05–0.95: up | worn | down |\n|---|---|---|---|");
        bool met = true;
        foreach (int subjects in (int[])[30, 3000])
        {
            double[][] ranks =
            [
                .. ParallelEnumerable.Range(0, Fleets).Select(fleet => Ranks(subjects, new Random((subjects * Fleets) + fleet))),
            ];
            double[] inside = [.. States.Select((_, state) => ranks.Average(rank => rank[state] is >= 0.05 and <= 0.95 ? 1.0 : 0))];
            met &= inside.All(share => share is >= 0.87 and <= 0.93);
            Console.WriteLine($"| {subjects} | {string.Join(" | ", inside.Select(share => $"{100 * share:F1}%"))} |");
        }

        return met;
    }

    private static double[] Ranks(int subjects, Random random)
    {
        (List<StateEvent> events, Dictionary<string, int> counts) = ([], States.ToDictionary(state => state, _ => 0));
        for (int subject = 0; subject < subjects; subject++)
        {
            string state = "up";
            for (int time = 0; ;)
            {
                events.Add(new StateEvent($"{subject}", time, state));
                (int steps, string next) = Stay(state, random);
                if ((time += steps) > Watched + Horizon)
                {
                    break;
                }

                state = next;
            }

            counts[state]++;
        }

        var model = SemiMarkovModel.Fit(
            Histories.FromEvents(events, new HistoryOptions { Until = Watched, Step = 1 }),
            new FitOptions { Threads = 1 }
        );
        Answer<CensusRow> census = model.Census(
            Horizon,
            options: new DrawOptions
            {
                Draws = 400,
                Threads = 1,
                KeepDraws = true,
                Seed = random.Next(),
            }
        );
        return
        [
            .. States.Select(state =>
            {
                IReadOnlyList<double> draws = census.DrawsOf(
                    census.Index().Single(row => row.Item.Time == Horizon && row.Item.State == state).Index
                );
                return (
                        draws.Count(draw => draw < counts[state]) + (random.NextDouble() * (1 + draws.Count(draw => draw == counts[state])))
                    ) / (draws.Count + 1);
            }),
        ];
    }

    private static (int Steps, string Next) Stay(string state, Random random)
    {
        int steps = TrueLaws
            .All[
                state == "up" ? 1
                : state == "worn" ? 3
                : 0
            ]
            .Survival.StepAt(random.NextDouble());
        return (
            steps,
            state == "up" ? "worn"
            : state == "worn" && random.NextDouble() < (steps > 7 ? 0.6 : 0.3) ? "down"
            : "up"
        );
    }
}
