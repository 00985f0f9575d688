using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Processes;

/// <summary>Ferguson's Dirichlet process Dir(m) on a finite or countable set: a random law for the next state. Immutable.</summary>
/// <typeparam name="T">The values, such as states.</typeparam>
public sealed class DirichletProcess<T>
    where T : notnull
{
    private readonly double priorTotal;
    private readonly Func<T, double> priorMass;
    private readonly Func<Random, T> priorSampler;
    private readonly OrderedDictionary<T, double>? support;
    private readonly OrderedDictionary<T, double> counts = [];

    /// <summary>The process whose base measure has these masses and no others.</summary>
    public DirichletProcess(IEnumerable<KeyValuePair<T, double>> masses)
    {
        OrderedDictionary<T, double> atoms = support = new(masses.Where(atom => atom.Value != 0));
        TotalMass = priorTotal = Positive(atoms.Values.Sum(Positive));
        priorMass = value => atoms.GetValueOrDefault(value);
        priorSampler = random => Pick(atoms, random.NextDouble() * priorTotal);
    }

    /// <summary>The process whose base measure may have infinite support.</summary>
    /// <param name="totalMass">m(E).</param>
    /// <param name="mass">m({x}), which must add up to the total.</param>
    /// <param name="sampler">Draws x with probability m({x}) / m(E).</param>
    public DirichletProcess(double totalMass, Func<T, double> mass, Func<Random, T> sampler) =>
        (TotalMass, priorTotal, priorMass, priorSampler) = (Positive(totalMass), totalMass, mass, sampler);

    private DirichletProcess(DirichletProcess<T> prior, OrderedDictionary<T, double> counts)
    {
        (priorTotal, priorMass, priorSampler, support, this.counts) = (
            prior.priorTotal,
            prior.priorMass,
            prior.priorSampler,
            prior.support,
            counts
        );
        TotalMass = priorTotal + counts.Values.Sum();
    }

    /// <summary>m(E) before any data, and m*(E) after.</summary>
    public double TotalMass { get; }

    /// <summary>The log probability, under the first prior, of all the values with which it has been updated.</summary>
    public double LogMarginalLikelihood =>
        counts.Sum(seen => RisingFactorial.Log(priorMass(seen.Key), seen.Value)) - RisingFactorial.Log(priorTotal, counts.Values.Sum());

    /// <summary>m({x}) before any data, and m*({x}) after.</summary>
    public double Mass(T value) => priorMass(value) + counts.GetValueOrDefault(value);

    /// <summary>The predictive probability of a value.</summary>
    public double Mean(T value) => Mass(value) / TotalMass;

    /// <summary>The posterior (Proposition 3.2).</summary>
    /// <exception cref="SojournException">A value has no mass under the prior.</exception>
    public DirichletProcess<T> Update(params IEnumerable<T> values) => With(values.Select(value => (value, 1.0)));

    /// <summary>One value from the predictive law.</summary>
    public T Sample(Random random)
    {
        ArgumentNullException.ThrowIfNull(random);
        double position = counts.Count == 0 ? 0 : random.NextDouble() * TotalMass;
        return position < priorTotal ? priorSampler(random) : Pick(counts, position - priorTotal);
    }

    /// <summary>One random law. With infinite support, it lists atoms until less than 1e-12 of the probability is left.</summary>
    public IReadOnlyDictionary<T, double> Draw(long seed)
    {
        // With infinite support, the last share is that of the base measure, which is then broken as a stick.
        T[] atoms = [.. (support ?? counts).Keys];
        Scalar[] shapes =
        [
            .. atoms.Select(atom => (Scalar)(support is null ? counts[atom] : Mass(atom))),
            support is null ? priorTotal : 0,
        ];
        var shares = new Scalar[shapes.Length];
        DirichletSampler.Draw<Scalar>(new DrawBatch(seed, 0).Keys<Scalar>(0), 0, shapes, shares);
        var law = new OrderedDictionary<T, double>(atoms.Select((atom, i) => KeyValuePair.Create(atom, shares[i].Value)));
        var random = new SeededRandom(SplitMix.Fork((ulong)seed, -1));
        for (double left = shares[^1].Value; left > 1e-12;)
        {
            double piece = left * -LaneMath.ExpM1(Math.Log(random.NextDouble()) / priorTotal);
            T atom = priorSampler(random);
            law[atom] = law.GetValueOrDefault(atom) + piece;
            left -= piece;
        }

        return law;
    }

    internal DirichletProcess<T> With(IEnumerable<(T Value, double Count)> values)
    {
        var added = new OrderedDictionary<T, double>(counts);
        foreach ((T value, double count) in values)
        {
            added[value] =
                added.TryGetValue(value, out double before) || priorMass(value) > 0
                    ? before + count
                    : throw new SojournException(
                        $"The prior gives no mass to {Words.Quote(value.ToString() ?? "")}, so it cannot have been seen."
                    );
        }

        return new DirichletProcess<T>(this, added);
    }

    /// <summary>The value in whose part a position falls, when the masses are laid end to end.</summary>
    internal static T Pick(OrderedDictionary<T, double> masses, double position)
    {
        int index = 0;
        while (index < masses.Count - 1 && (position -= masses.GetAt(index).Value) >= 0)
        {
            index++;
        }

        return masses.GetAt(index).Key;
    }

    private static double Positive(double mass) =>
        mass is >= 1e-300 and <= 1e30
            ? mass
            : throw new SojournException($"A base measure needs a positive, finite mass, not {Words.Number(mass)}.");
}
