using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.IO;
using Sojourn.Numerics;
using Sojourn.Questions;
using Sojourn.Solvers;

namespace Sojourn.Tests;

/// <summary>The solver and the simulation for hazards that change with time, against convolution and against every path.</summary>
public sealed class RecursionTests
{
    private const int Horizon = 7;

    private static readonly StateHazards[] Kernel = [new Formula(0, [1, 2]), new Formula(1, [0, 2]), KnownHazards.Absorbing];

    private static readonly Position Start = new(State: 0, Age: 2, UnknownStart: false, Delay: 1) { Past = new Past(5, 1, 1) };

    [Theory]
    [InlineData("pumps.csv", 150)]
    [InlineData("patients.csv", 40)]
    public void WithStationaryHazardsItEqualsConvolution(string file, int horizon)
    {
        StateHazards[] kernel = ModelFile.Load(Files.Example(file)).Model.Kernel;
        int state = Array.FindIndex(kernel, hazards => !hazards.IsAbsorbing);
        var origin = new Origin(kernel, [new Position(state, Age: 3, UnknownStart: false, Delay: 2)]);
        Solver<Lanes256> convolution = new ConvolutionSolver<Lanes256>(origin, horizon, new DrawScope(AtMeans: false));
        Solver<Lanes256> recursion = new RecursionSolver<Lanes256>(origin, horizon, new DrawScope(AtMeans: false));

        convolution.Solve(new DrawBatch(Seed: 1, First: 0));
        recursion.Solve(new DrawBatch(Seed: 1, First: 0));

        for (int other = 0; other < kernel.Length; other++)
        {
            for (int time = 0; time <= horizon; time++)
            {
                AssertNear(convolution.Occupancy(other)[time], recursion.Occupancy(other)[time]);
                AssertNear(convolution.Entries(other)[time], recursion.Entries(other)[time]);
                AssertNear(convolution.Transitions(state, 0, time), recursion.Transitions(state, 0, time));
            }
        }

        static void AssertNear(Lanes256 expected, Lanes256 actual) =>
            Assert.All(Enumerable.Range(0, Lanes256.Count), lane => Assert.Equal(expected.Lane(lane), actual.Lane(lane), 1e-12));
    }

    [Fact]
    public void WithAnyHazardsItEqualsTheSumOverAllPaths()
    {
        double[,] expected = Enumerate();
        Solver<Scalar> solver = Solver.Create<Scalar>(new Origin(Kernel, [Start]), Horizon, new DrawScope(AtMeans: false));

        solver.Solve(default);

        for (int state = 0; state < Kernel.Length; state++)
        {
            for (int time = 0; time <= Horizon; time++)
            {
                Assert.Equal(expected[state, time], solver.Occupancy(state)[time].Value, 1e-12);
            }
        }
    }

    /// <summary>Like subjects under known hazards give a binomial count.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    public void ASimulatedCountHasTheMeanAndTheVarianceOfTheBinomial(int subjects)
    {
        const int Draws = 8000;
        double p = Enumerate()[1, Horizon];
        int[][] eachState = [.. Kernel.Select((_, state) => new[] { state })];
        var census = new SimulatedCensus([new Origin(Kernel, [Start with { Weight = subjects }])], eachState, new CensusPlan(Horizon, CountsEntries: false), limit: null);

        Estimate count = DrawEngine.Run(census, new DrawOptions { Draws = Draws }, CancellationToken.None)[(2 * (Horizon + 1)) - 1];

        double deviation = Math.Sqrt(subjects * p * (1 - p));
        Assert.Equal(subjects * p, count.Mean, 4 * count.Mcse);
        Assert.Equal(deviation, count.Mcse * Math.Sqrt(Draws), 0.05 * deviation);
    }

    /// <summary>A hazard that depends on everything that a context holds.</summary>
    private static double HazardOf(int state, int exit, int step, int time, int clock, int? previous, int transitions) =>
        0.02 * (1 + state + exit + (step % 3) + ((time + 7) % 4) + (clock % 2) + (previous == 1 ? 3 : 0) + Math.Min(transitions, 3));

    /// <summary>By state and time, the sum of the probabilities of the paths, each followed step by step.</summary>
    private static double[,] Enumerate()
    {
        double[,] occupancy = new double[Kernel.Length, Horizon + 1];
        Follow(Start.State, Start.Age, -Start.Delay, Start.Past.Clock + Start.Age, Start.Past.PreviousState, Start.Past.Transitions, 1);
        return occupancy;

        void Follow(int state, int age, int time, int clock, int? previous, int transitions, double probability)
        {
            if (time >= 0)
            {
                occupancy[state, time] += probability;
            }

            double staying = probability;
            foreach ((int exit, int next) in time < Horizon ? Kernel[state].Exits.Index() : [])
            {
                double leaving = probability * HazardOf(state, exit, age + 1, time + 1, clock + 1, previous, transitions);
                Follow(next, 0, time + 1, clock + 1, state, transitions + 1, leaving);
                staying -= leaving;
            }

            if (time < Horizon)
            {
                Follow(state, age + 1, time + 1, clock + 1, previous, transitions, staying);
            }
        }
    }

    private sealed class Formula(int own, int[] exits) : StateHazards(exits, channels: exits.Length)
    {
        public override Uncertainty Uncertainty => Uncertainty.None;

        public override bool IsStationary => false;

        public override bool DependsOnPreviousState => true;

        public override int TransitionsCounted => 3;

        public override StateHazards GivenOpenStay(int age, CancellationToken cancellation) => this;

        public override HazardDraw<V> CreateDraw<V>(DrawScope scope) => new Draw<V>(this, own);

        private sealed class Draw<V>(StateHazards hazards, int own) : HazardDraw<V>(hazards)
            where V : unmanaged, ILanes<V>
        {
            public override void Begin(DrawBatch batch, int state) { }

            public override V Hazards(int step, in StayContext context, Span<V> hazards)
            {
                (int clock, int? previous, int transitions) = context.Past;
                V survive = 1.0;
                for (int exit = 0; exit < hazards.Length; exit++)
                {
                    hazards[exit] = HazardOf(own, exit, step, context.EntryTime + step, clock + step, previous, transitions);
                    survive -= hazards[exit];
                }

                return survive;
            }

            public override V MeanResidualLife(int age, in V wanted, Span<V> eventual) => throw new NotSupportedException();
        }
    }
}
