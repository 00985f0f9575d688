// A queue's length has no upper bound, so its prior is a function of the state, with exits of infinite support.
using Sojourn;
using Sojourn.Processes;

var prior = new SemiMarkovBetaStacy<int>(length =>
{
    var holding = new BetaStacyProcess(HoldingLaw.Geometric(0.5), precision: 2);
    return (NextLength(length), holding);
});

int[] lengthByMinute = [0, 0, 1, 1, 0, 2, 2, 1, 1, 1, 3, 2, 2, 1, 0, 0, 0, 1, 4, 4, 3, 3, 2, 5, 5];
SemiMarkovBetaStacy<int> posterior = prior.Update(lengthByMinute);

int now = lengthByMinute[^1];
int elapsed = RenewalPath.FromSteps(lengthByMinute).Elapsed;
double chanceOf9 = posterior.Kernel(now, elapsed, next: 9);
Console.WriteLine($"The queue holds {now}. In a minute it holds 9, more than was ever seen, with probability {chanceOf9:F4}.");

var forecast = posterior.Forecast(now, horizon: 30, paths: 20_000, elapsed);
int[] minutesAhead = [1, 5, 10, 30];
foreach (int minute in minutesAhead)
{
    IReadOnlyDictionary<int, double> probabilityByLength = forecast[minute];
    double mean = probabilityByLength.Sum(entry => entry.Key * entry.Value);
    double above10 = probabilityByLength.Where(entry => entry.Key > 10).Sum(entry => entry.Value);
    int longest = probabilityByLength.Keys.Max();
    Console.WriteLine($"In {minute,2} min: mean {mean:F1}, above 10 with probability {above10:F3}, longest simulated {longest}.");
}

// One customer leaves, or a group of 1, 2, 3, … arrives, each size half as likely as the one before.
static DirichletProcess<int> NextLength(int length)
{
    const double TotalMass = 2;
    double departure = length == 0 ? 0 : 0.7;

    double Probability(int next)
    {
        if (next > length)
        {
            return (1 - departure) * Math.Pow(0.5, next - length);
        }

        return next == length - 1 ? departure : 0;
    }

    int Sample(Random random)
    {
        if (random.NextDouble() < departure)
        {
            return length - 1;
        }

        int groupSize = 1 + (int)-Math.Log2(random.NextDouble());
        return length + groupSize;
    }

    return new DirichletProcess<int>(TotalMass, mass: next => TotalMass * Probability(next), Sample);
}
