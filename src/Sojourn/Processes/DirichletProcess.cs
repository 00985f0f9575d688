using Sojourn.Diagnostics;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Processes;

/// <summary>
/// Ferguson's Dirichlet process Dir(m) on a finite or countable set: a random distribution for the next state. Immutable.
/// </summary>
/// <typeparam name="T">The type of the values, such as states.</typeparam>
public sealed class DirichletProcess<T>
    where T : notnull
{
    /// <summary>Stick-breaking stops when no more than this much probability is left.</summary>
    private const double NegligibleProbability = 1e-12;

    // The random streams of one draw.
    private const int SharesStream = 0;
    private const int StickStream = -1;

    private readonly BaseMeasure prior;

    /// <summary>How often each value was observed, in the order in which they first were.</summary>
    private readonly OrderedDictionary<T, double> counts;

    /// <summary>The process whose base measure has these masses and no others.</summary>
    public DirichletProcess(IEnumerable<KeyValuePair<T, double>> masses)
        : this(FiniteMeasure(masses), counts: []) { }

    /// <summary>The process whose base measure may have infinite support.</summary>
    /// <param name="totalMass">m(E).</param>
    /// <param name="mass">m({x}), which must add up to the total.</param>
    /// <param name="sampler">Draws x with probability m({x}) / m(E).</param>
    public DirichletProcess(double totalMass, Func<T, double> mass, Func<Random, T> sampler)
        : this(new BaseMeasure(CheckedMass(totalMass), mass, sampler, FiniteSupport: null), counts: []) { }

    private DirichletProcess(BaseMeasure prior, OrderedDictionary<T, double> counts)
    {
        this.prior = prior;
        this.counts = counts;
        TotalMass = prior.Total + counts.Values.Sum();
    }

    /// <summary>m(E) before any data, and m*(E) after.</summary>
    public double TotalMass { get; }

    /// <summary>The log probability, under the original prior, of all the values with which it has been updated.</summary>
    public double LogMarginalLikelihood
    {
        get
        {
            // A Pólya urn gives a sequence the probability Π m({x})⁽ⁿˣ⁾ / m(E)⁽ⁿ⁾, in rising factorials.
            double logNumerator = counts.Sum(observed => RisingFactorial.Log(prior.Mass(observed.Key), observed.Value));
            return logNumerator - RisingFactorial.Log(prior.Total, counts.Values.Sum());
        }
    }

    /// <summary>m({x}) before any data, and m*({x}) after.</summary>
    public double Mass(T value) => prior.Mass(value) + counts.GetValueOrDefault(value);

    /// <summary>The predictive probability of a value.</summary>
    public double Mean(T value) => Mass(value) / TotalMass;

    /// <summary>The posterior given more values (Proposition 3.2).</summary>
    /// <exception cref="SojournException">A value has no mass under the prior.</exception>
    public DirichletProcess<T> Update(params IEnumerable<T> values) => With(values.Select(value => (value, 1.0)));

    /// <summary>One value from the predictive distribution.</summary>
    public T Sample(Random random)
    {
        ArgumentNullException.ThrowIfNull(random);
        if (counts.Count == 0)
        {
            return prior.Sample(random);
        }

        // The base measure comes first, and the observed values after it.
        double position = random.NextDouble() * TotalMass;
        return position < prior.Total ? prior.Sample(random) : ValueAt(counts, position - prior.Total);
    }

    /// <summary>One random distribution. With infinite support, it lists atoms until less than 1e-12 of the probability is left.</summary>
    public IReadOnlyDictionary<T, double> Draw(long seed)
    {
        // A Dirichlet vector divides the probability among the known atoms and a remainder. With infinite support, the known atoms
        // are the observed values and the remainder is the base measure. With finite support, there is no remainder.
        bool isFinite = prior.FiniteSupport is not null;
        T[] atoms = prior.FiniteSupport ?? [.. counts.Keys];
        var shapes = new Scalar[atoms.Length + 1];
        for (int i = 0; i < atoms.Length; i++)
        {
            shapes[i] = isFinite ? Mass(atoms[i]) : counts[atoms[i]];
        }

        shapes[^1] = isFinite ? 0 : prior.Total;
        var shares = new Scalar[shapes.Length];
        DirichletSampler.Draw<Scalar>(new DrawBatch(seed, 0).Keys<Scalar>(SharesStream), urn: 0, shapes, shares);

        var distribution = new OrderedDictionary<T, double>(atoms.Length);
        for (int i = 0; i < atoms.Length; i++)
        {
            distribution.Add(atoms[i], shares[i].Value);
        }

        BreakStick(shares[^1].Value, distribution, new SeededRandom(SplitMix.Fork((ulong)seed, StickStream)));
        return distribution;
    }

    /// <summary>The value in whose part a position falls, when the masses are laid end to end. Beyond them all, it is the last.</summary>
    internal static T ValueAt(OrderedDictionary<T, double> masses, double position)
    {
        int index = 0;
        double beyond = position - masses.GetAt(index).Value;
        while (beyond >= 0 && index < masses.Count - 1)
        {
            index++;
            beyond -= masses.GetAt(index).Value;
        }

        return masses.GetAt(index).Key;
    }

    /// <summary>The posterior given more values, each with the number of times that it was observed.</summary>
    internal DirichletProcess<T> With(IEnumerable<(T Value, double Count)> values)
    {
        var updated = new OrderedDictionary<T, double>(counts);
        foreach ((T value, double count) in values)
        {
            bool isPossible = updated.TryGetValue(value, out double before) || prior.Mass(value) > 0;
            if (!isPossible)
            {
                throw new SojournException(
                    ErrorCode.ForbiddenTransition,
                    $"The prior gives no mass to {Words.Quote(value.ToString() ?? "")}, so it cannot have been seen."
                );
            }

            updated[value] = before + count;
        }

        return new DirichletProcess<T>(prior, updated);
    }

    private static BaseMeasure FiniteMeasure(IEnumerable<KeyValuePair<T, double>> masses)
    {
        var atoms = new OrderedDictionary<T, double>(masses.Where(atom => atom.Value != 0));
        double total = CheckedMass(atoms.Values.Sum(CheckedMass));
        return new BaseMeasure(
            total,
            Mass: value => atoms.GetValueOrDefault(value),
            Sample: random => ValueAt(atoms, random.NextDouble() * total),
            FiniteSupport: [.. atoms.Keys]
        );
    }

    private static double CheckedMass(double mass)
    {
        if (mass is not (>= SemiMarkovPrior.MinExitMass and <= SemiMarkovPrior.MaxExitMass))
        {
            throw new SojournException(ErrorCode.InvalidPrior, $"A base measure needs a positive, finite mass, not {Words.Number(mass)}.");
        }

        return mass;
    }

    /// <summary>Sethuraman's stick-breaking: spreads a probability over draws from the base measure.</summary>
    private void BreakStick(double probability, OrderedDictionary<T, double> distribution, Random random)
    {
        double remaining = probability;
        while (remaining > NegligibleProbability)
        {
            // 1 − U^(1/m(E)) is Beta(1, m(E)).
            double fraction = -LaneMath.ExpM1(Math.Log(random.NextDouble()) / prior.Total);
            double piece = remaining * fraction;
            T atom = prior.Sample(random);
            distribution[atom] = distribution.GetValueOrDefault(atom) + piece;
            remaining -= piece;
        }
    }

    /// <summary>The measure m of the prior. Its support is null where it may be infinite.</summary>
    private sealed record BaseMeasure(double Total, Func<T, double> Mass, Func<Random, T> Sample, T[]? FiniteSupport);
}
