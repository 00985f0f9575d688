using MathNet.Numerics.Distributions;
using Sojourn.Data;
using Sojourn.Ingestion;

namespace Sojourn.Models.Hidden;

/// <summary>The blocked Gibbs sampler: whole paths given the laws and emissions, and then those given the paths.</summary>
internal sealed class StateChain : Chain
{
    /// <summary>The first laws are smooth, with this log κ, so that no chain begins by favouring odd lengths.</summary>
    private const double FirstLogKappa = 9;

    private const int Starts = 6,
        MaxTrialSweeps = 8;

    private readonly int states;
    private readonly PathFilter filter;
    private readonly double[] initial;
    private Tally[] stays = [];

    public StateChain(HiddenProblem problem, Random random, bool byRange = false)
        : base(problem, random)
    {
        states = problem.Specs.Length;
        IEnumerable<StateSpec> firsts = problem.FirstStayUnknown
            ? problem.Specs.Select(spec => spec with { Prior = new StatePrior(), ExitModel = ExitModel.Independent })
            : [];
        StateSpec[] specs = [.. problem.Specs, .. firsts];
        Laws = [.. specs.Select(spec => new SampledLaw(spec, HiddenPosterior.PriorOf(spec, problem.MeanStay)))];
        foreach ((StateSpec spec, SampledLaw law) in specs.Zip(Laws))
        {
            law.Theta =
            [
                .. law.Theta.Select(
                    (mean, d) =>
                        spec.Prior.Precision is null && d == law.Theta.Length - 1
                            ? FirstLogKappa
                            : mean + (0.5 * (random.NextDouble() - 0.5))
                ),
            ];
            law.Draw(random);
        }

        (filter, initial) = (new PathFilter(Laws, problem.Exact, problem.Data.Longest) { Width = problem.Width }, new double[Laws.Length]);
        initial.AsSpan(Laws.Length - states).Fill(1.0 / states);
        Parameters = FirstParameters(byRange);
    }

    /// <summary>One for each state, and then perhaps one for each state's first stay.</summary>
    public SampledLaw[] Laws { get; }

    public double[][] Parameters { get; private set; }

    /// <summary>The likeliest of a few briefly run starts. From one alone, a rare state can stay merged with a common one for long.</summary>
    public static StateChain BestOfSeveral(HiddenProblem problem, Random random, CancellationToken cancellation) =>
        !problem.Emission.IsExchangeable || problem.Specs.Length == 1
            ? new StateChain(problem, random)
            : Enumerable
                .Range(0, Starts)
                .Select(start =>
                {
                    var chain = new StateChain(problem, random, byRange: start >= 2);
                    for (int sweep = 0; sweep < Math.Min(MaxTrialSweeps, problem.Options.Sweeps / 12); sweep++)
                    {
                        cancellation.ThrowIfCancellationRequested();
                        chain.Sweep();
                    }

                    return chain;
                })
                .MaxBy(chain =>
                    Enumerable.Range(0, problem.Data.Subjects).Sum(subject => chain.Score(problem.Data, subject).ToArray().Sum())
                )!;

    public override void Sweep()
    {
        SamplePaths();
        Learn(Stays());
    }

    public void SamplePaths()
    {
        for (int subject = 0; subject < Paths.Length; subject++)
        {
            filter.Forward(Problem.Data, subject, Problem.Emission, Parameters, initial);
            filter.Backward(Random, Paths[subject]);
        }
    }

    /// <summary>Draws the laws from the stays, and the emissions and first states from the paths.</summary>
    public void Learn(Tally[] sampled)
    {
        // A first stay of unknown start gives its length to a law of its own, and its move to the state's.
        stays = Tally.Sum(
            sampled.Select(stay =>
                stay.Key.State < states ? stay : stay with { Key = stay.Key with { State = stay.Key.State - states, Steps = StayKey.None } }
            )
        );
        for (int law = 0; law < Laws.Length; law++)
        {
            Laws[law].Learn(Array.FindAll(law < states ? stays : sampled, stay => stay.Key.State == law), Random);
            Laws[law].ShareExitsOf(Laws[law % states]);
        }

        double[][] statistics = [.. Enumerable.Range(0, states).Select(Problem.Emission.Empty)];
        double[] firsts = [.. statistics.Select(_ => 1.0)];
        for (int subject = 0; subject < Paths.Length; subject++)
        {
            firsts[Paths[subject][0].State % states]++;
            foreach (Segment stay in Paths[subject])
            {
                Problem.Emission.Add(Problem.Data.Rows(subject, stay.Start, stay.Steps), statistics[stay.State % states]);
            }
        }

        Parameters = [.. statistics.Select(own => Problem.Emission.Draw(own, Random))];
        Dirichlet.Sample(Random, firsts).CopyTo(initial, Laws.Length - states);
    }

    /// <summary>Under the present laws, the log density of each of a subject's rows given those before it.</summary>
    public ReadOnlySpan<double> Score(Timeline data, int subject)
    {
        filter.KeepsScores = true;
        filter.Forward(data, subject, Problem.Emission, Parameters, initial);
        filter.KeepsScores = false;
        return filter.Scores;
    }

    public override int[] Order(Labels? labels) => labels?.Of(Parameters) ?? [.. Enumerable.Range(0, states)];

    public override HiddenSample Sample(int[] order, Random other) =>
        new(
            [.. InOrder(order).Select(state => Laws[state].Theta)],
            Tally.Sum(stays.Select(stay => stay with { Key = stay.Key.Renumber(order) })),
            [.. InOrder(order).Select(state => Parameters[state])]
        );

    public override double[] Trace(int[] order) =>
        [
            .. InOrder(order)
                .SelectMany(state =>
                    (double[])
                        [
                            stays.Sum(stay => stay.Key.State == state ? stay.Count : 0),
                            stays.Sum(stay => stay.Key.State == state && stay.Key.HasLength ? stay.Count * stay.Key.Steps : 0),
                            stays.Sum(stay =>
                                stay.Key.State == state && stay.Key.HasLength ? stay.Count * Math.Log(1 + stay.Key.Steps) : 0
                            ),
                            .. Parameters[state],
                        ]
                ),
        ];

    private static IEnumerable<int> InOrder(int[] order) => order.Select((_, place) => Array.IndexOf(order, place));

    /// <summary>Sorts the rows by one column, and cuts them at random: near even shares of the rows, or of the range of their values.</summary>
    private double[][] FirstParameters(bool byRange)
    {
        (Timeline data, Emission emission, int column) = (Problem.Data, Problem.Emission, Random.Next(0, Problem.Data.Width));
        double Value(int row) => data.Values[(row * data.Width) + column];
        int[] rows = emission.IsExchangeable
            ? [.. Enumerable.Range(0, data.Times.Length).Where(row => !double.IsNaN(Value(row))).OrderBy(Value)]
            : [];
        int Cut(double share) =>
            !byRange || rows.Length == 0
                ? (int)(rows.Length * share)
                : rows.Count(row =>
                    Value(row) < double.Lerp(Value(rows[rows.Length / 200]), Value(rows[^(1 + (rows.Length / 200))]), share)
                );
        int[] cuts =
        [
            0,
            .. Enumerable.Range(1, states - 1).Select(state => Cut((state + (0.8 * (Random.NextDouble() - 0.5))) / states)),
            rows.Length,
        ];
        return
        [
            .. Enumerable
                .Range(0, states)
                .Select(state =>
                {
                    double[] statistics = emission.Empty(state);
                    Array.ForEach(rows[cuts[state]..cuts[state + 1]], row => emission.Add(data.Rows(0, row, 1), statistics));
                    return emission.Draw(statistics, Random);
                }),
        ];
    }
}
