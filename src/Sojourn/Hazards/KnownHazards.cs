using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>The stays of a state whose laws are known, or of an absorbing state.</summary>
internal sealed class KnownHazards : StateHazards
{
    private readonly double[] probabilities;
    private readonly HoldingLaw[] laws;

    // Per step, the chance of ending through each channel and then that of going on.
    private readonly StepCache<double[]> hazards;

    /// <param name="exits">The states to which a stay can lead.</param>
    /// <param name="probabilities">The chance of each.</param>
    /// <param name="laws">One law for all exits, or one for each.</param>
    public KnownHazards(int[] exits, double[] probabilities, HoldingLaw[] laws)
        : base(exits, laws.Length)
    {
        (this.probabilities, this.laws) = (probabilities, laws);
        hazards = new StepCache<double[]>(step =>
        {
            double[] weights = ChannelWeights(step - 1),
                row = new double[laws.Length + 1];
            row[^1] = IsAbsorbing ? 1 : 0;
            for (int channel = 0; channel < laws.Length; channel++)
            {
                row[channel] = weights[channel] * laws[channel].Hazard(step);
                row[^1] += weights[channel] * Math.Exp(laws[channel].LogSurvive(step));
            }

            return row;
        });
    }

    public static KnownHazards Absorbing { get; } = new([], [], []);

    public override Uncertainty Uncertainty => Uncertainty.None;

    public static StateHazards[] Of(KnownProcess process)
    {
        Dictionary<string, int> number = process.States.Index().ToDictionary(state => state.Item, state => state.Index);
        ILookup<string, Move> movesFrom = process
            .Moves.Where(move => move.Probability > 0)
            .OrderBy(move => number[move.To])
            .ToLookup(move => move.From);
        return
        [
            .. process.States.Select(state =>
            {
                Move[] moves = [.. movesFrom[state]];
                HoldingLaw[] laws = [.. moves.Select(move => move.Holding)];
                double sum = moves.Sum(move => move.Probability);
                return new KnownHazards(
                    [.. moves.Select(move => number[move.To])],
                    [.. moves.Select(move => move.Probability / sum)],
                    laws.Distinct().Count() == 1 ? [laws[0]] : laws
                );
            }),
        ];
    }

    public override StateHazards? GivenOpenStay(int age, CancellationToken cancellation) =>
        IsAbsorbing || Array.Exists(laws, law => double.IsFinite(law.LogSurvival(age))) ? this : null;

    public override HazardDraw<V> CreateDraw<V>(DrawScope context) => new Draw<V>(this);

    /// <summary>Which channel a stay that has outlasted this age is bound for. Past every law's support, the age is no guide.</summary>
    private double[] ChannelWeights(int age)
    {
        if (laws.Length <= 1)
        {
            return [1];
        }

        double[] logs = [.. laws.Select((law, channel) => Math.Log(probabilities[channel]) + law.LogSurvival(age))];
        double logSum = logs.Aggregate(LaneMath.LogAdd);
        return double.IsNegativeInfinity(logSum) ? probabilities : [.. logs.Select(log => Math.Exp(log - logSum))];
    }

    private sealed class Draw<V> : HazardDraw<V>
        where V : unmanaged, ILanes<V>
    {
        private readonly KnownHazards model;

        public Draw(KnownHazards model)
            : base(model)
        {
            this.model = model;
            for (int exit = 0; model.Channels == 1 && exit < Shares.Length; exit++)
            {
                Shares[exit] = model.probabilities[exit];
            }
        }

        public override void Begin(DrawBatch batch, int state) { }

        public override V Hazards(int step, Span<V> ends)
        {
            double[] row = model.hazards[model.IsAbsorbing ? 1 : step];
            for (int channel = 0; channel < ends.Length; channel++)
            {
                ends[channel] = row[channel];
            }

            return row[^1];
        }

        public override V Remainder(int age, in V wanted, Span<V> ends)
        {
            double[] weights = model.ChannelWeights(age);
            double mean = model.IsAbsorbing ? double.PositiveInfinity : 0;
            for (int channel = 0; channel < ends.Length; channel++)
            {
                ends[channel] = weights[channel];
                mean += weights[channel] > 0 ? weights[channel] * model.laws[channel].MeanRemaining(age) : 0;
            }

            return mean;
        }
    }
}
