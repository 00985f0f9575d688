using Sojourn.Processes;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>A fitted model, and many long paths of its one open subject.</summary>
public sealed record SimulatedCase(SemiMarkovModel Model, Start Start, RenewalPath<string>[] Paths);

/// <summary>
/// Models in which the states a and b are up, and c and d are down. The down states are absorbing, or else lead back to a. Each
/// case is simulated once for all the tests of a class.
/// </summary>
public sealed class SimulatedCases
{
    /// <summary>The steps of each path, which are enough for it to have failed and to have reached its long run.</summary>
    public const int PathSteps = 400;

    private const int Paths = 20_000;

    private readonly Dictionary<(bool Absorbing, ExitModel Exits), SimulatedCase> cases = [];

    public SimulatedCase Get(bool absorbing, ExitModel exits)
    {
        if (!cases.TryGetValue((absorbing, exits), out SimulatedCase simulated))
        {
            SemiMarkovModel model = Fit(Stays(), new FitOptions { Prior = PriorOf(absorbing), Exits = exits });
            Start start = Start.Subject("open");
            simulated = new SimulatedCase(model, start, [.. model.Simulate(start, PathSteps, Paths)]);
            cases[(absorbing, exits)] = simulated;
        }

        return simulated;
    }

    private static SemiMarkovPrior PriorOf(bool absorbing)
    {
        HoldingLaw centre = HoldingLaw.Poisson(2);
        StatePrior down = absorbing ? new StatePrior { Absorbing = true } : Fixed(centre, 5, ("a", 1));
        return Prior(("a", Fixed(centre, 5, ("b", 1), ("c", 1))), ("b", Fixed(centre, 5, ("a", 1), ("d", 1))), ("c", down), ("d", down));
    }

    private static IEnumerable<Stay> Stays()
    {
        // The longer stays in a lead to c, and so does one short one, so that the two models of exits differ.
        for (int i = 0; i < 24; i++)
        {
            int steps = 1 + (i % 6);
            yield return new Stay("a", steps, steps > 4 || i == 0 ? "c" : "b");
        }

        for (int i = 0; i < 20; i++)
        {
            yield return new Stay("b", 1 + (i % 3), i % 4 == 0 ? "d" : "a");
        }

        yield return new Stay("a", 2) { Subject = "open" };
    }
}
