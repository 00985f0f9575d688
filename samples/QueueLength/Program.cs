// A queue's length has no upper bound, so its prior is a function of the state, with exits of infinite support.
using Sojourn;
using Sojourn.Processes;

var prior = new SemiMarkovBetaStacy<int>(length =>
{
    // One customer leaves, or a group of 1, 2, 3, … arrives, each size half as likely as the one before.
    double leave = length == 0 ? 0 : 0.7;
    var next = new DirichletProcess<int>(
        totalMass: 2,
        mass: to =>
            2
            * (
                to == length - 1 ? leave
                : to > length ? (1 - leave) * Math.Pow(0.5, to - length)
                : 0
            ),
        sampler: random => random.NextDouble() < leave ? length - 1 : length + 1 + (int)-Math.Log2(random.NextDouble())
    );
    return (next, new BetaStacyProcess(HoldingLaw.Geometric(0.5), precision: 2));
});

int[] minutes = [0, 0, 1, 1, 0, 2, 2, 1, 1, 1, 3, 2, 2, 1, 0, 0, 0, 1, 4, 4, 3, 3, 2, 5, 5];
SemiMarkovBetaStacy<int> posterior = prior.Update(minutes);
(int now, int elapsed) = (minutes[^1], RenewalPath.FromSteps(minutes).Elapsed);
Console.WriteLine(
    $"The queue holds {now}. In a minute it holds 9, more than was ever seen, with probability {posterior.Kernel(now, elapsed, 9):F4}."
);

var forecast = posterior.Forecast(now, horizon: 30, paths: 20_000, elapsed);
foreach (int minute in (int[])[1, 5, 10, 30])
{
    IReadOnlyDictionary<int, double> law = forecast[minute];
    Console.WriteLine(
        $"In {minute,2} min: mean {law.Sum(state => state.Key * state.Value):F1}, "
            + $"above 10 with probability {law.Where(state => state.Key > 10).Sum(state => state.Value):F3}, longest simulated {law.Keys.Max()}."
    );
}
