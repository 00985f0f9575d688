using FactoryStudy;
using Sojourn.Processes;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The paper's own examples and study.</summary>
public class PaperTests
{
    private static readonly SemiMarkovBetaStacy<int> ThreeStates = new(state =>
        (
            new DirichletProcess<int>(Enumerable.Range(1, 3).Where(next => next != state).ToDictionary(next => next, _ => 1.0)),
            new BetaStacyProcess(HoldingLaw.Geometric(0.5), 8)
        )
    );

    [Fact]
    public void Example_2_2_converts_between_a_path_and_its_stays()
    {
        int[] steps = [1, 1, 2, 3, 3, 3];
        RenewalPath<int> path = RenewalPath.FromSteps(steps);
        Assert.Equal([1, 2, 3], path.States);
        Assert.Equal([2, 1], path.Lengths);
        Assert.Equal([0, 2, 3], path.JumpTimes);
        Assert.Equal([0, 0, 1, 2, 2, 2], Enumerable.Range(0, 6).Select(path.JumpsBy));
        Assert.Equal([0, 1, 0, 0, 1, 2], Enumerable.Range(0, 6).Select(path.ElapsedAt));
        Assert.Equal(steps, RenewalPath.FromStays([1, 2, 3], [2, 1], elapsed: 2).Steps);
    }

    [Fact]
    public void Example_4_1_adds_these_counts()
    {
        SemiMarkovBetaStacy<int> posterior = ThreeStates.Update(1, 1, 2, 3, 3, 3);
        double[] Added(int state, Func<BetaStacyProcess, int, double> balls) =>
            [
                .. Enumerable
                    .Range(1, 3)
                    .Select(step => Math.Round(balls(posterior.Holding(state), step) - balls(ThreeStates.Holding(state), step), 12)),
            ];
        Assert.Equal(
            [
                [0, 1, 0],
                [1, 0, 0],
                [0, 0, 0],
            ],
            Enumerable.Range(1, 3).Select(state => Added(state, (urns, step) => urns.Black(step)))
        );
        Assert.Equal([1, 1, 0], Added(3, (urns, step) => urns.White(step)));
        Assert.Equal(
            (2, 1, 2, 2),
            (posterior.Next(1).Mass(2), posterior.Next(1).Mass(3), posterior.Next(2).Mass(3), posterior.Next(3).TotalMass)
        );
    }

    [Fact]
    public void The_path_of_Figure_1_visits_these_urns()
    {
        Ball<int>[] expected =
        [
            new StayBall<int>(1, 1, false),
            new StayBall<int>(1, 2, false),
            new StayBall<int>(1, 3, true),
            new ExitBall<int>(1, 3),
            new StayBall<int>(3, 1, false),
            new StayBall<int>(3, 2, true),
            new ExitBall<int>(3, 2),
        ];
        List<Ball<int>> drawn = [];
        var walk = new UrnWalk<int>(ThreeStates, rule: (ball, _) =>
        {
            drawn.Add(ball);
            return [(ball, 1)];
        });

        // Each of the seven draws is one of two equally likely colours.
        Near(7 * Math.Log(0.5), walk.Observe(RenewalPath.FromStays([1, 3, 2], [3, 2])), 1e-14);
        Assert.Equal(expected, drawn);
        Near(1 + 1, walk.StayUrns(1).Black(3), 1e-14);
        Assert.Equal(2, walk.ExitUrn(3).Balls(2));
        int traced = Enumerable
            .Range(0, 12_800)
            .Count(seed => new UrnWalk<int>(ThreeStates, seed).Trace(1).Take(7).SequenceEqual(expected));
        Near(100, traced, 40);
    }

    [Fact]
    public void The_factorys_limiting_law_is_smmRs()
    {
        double[] expected = [0.360710, 0.599325, 0.039965];
        Assert.All(Models.Factory.Forecast(Start.From("1"), 3000).TakeLast(3).Zip(expected), pair =>
            Near(pair.Second, pair.First.Mean, 5e-7)
        );
        Assert.All(FactoryStudy.Factory.LimitingLaw().Values.Zip(expected), pair => Near(pair.Second, pair.First, 5e-7));
    }

    [Fact]
    public void The_geometric_models_mean_is_the_integral_over_p()
    {
        HoldingLaw mean = new GeometricStays().Update([1, 4, 2], open: [3]).Centre;
        double Integral(int t) =>
            MathNet.Numerics.Integrate.OnClosedInterval(p => Math.Pow(p, 3) * Math.Pow(1 - p, 4 + 3 + t), 0, 1, 1e-14);
        Assert.All(Enumerable.Range(0, 21), t => Near(Integral(t) / Integral(0), mean.Survival(t), 1e-9));
        Near(Enumerable.Range(0, 100_000).Sum(mean.Survival), mean.Mean, 1e-6);
    }

    [Fact]
    public void In_a_small_study_only_the_beta_Stacy_distance_keeps_falling()
    {
        using var scratch = new Scratch();
        Study.Run(scratch.Folder, new StudySize(Draws: 10, Paths: 5000, Replicates: 100));
        double[] Medians(string model) =>
            [.. Files.Read(scratch["distances.csv"]).Where(row => row["model"] == model).Select(row => row.Number("median"))];

        // A consistent estimate's distance falls by √10 with each tenfold M.
        Assert.InRange(Medians("beta-Stacy")[3] / Medians("beta-Stacy")[2], 0.2, 0.45);
        Assert.InRange(Medians("geometric")[3] / Medians("geometric")[2], 0.9, 1.1);
        Assert.All(Files.Read(scratch["predictive.csv"]), row =>
            Near(row.Number("solver"), row.Number("paths"), (5 * (row.Number("paths_mcse") + row.Number("solver_mcse"))) + 1e-3)
        );
        Assert.Equal(
            3,
            Directory
                .GetFiles(scratch.Folder, "*.svg")
                .Select(System.Xml.Linq.XDocument.Load)
                .Count(svg => svg.Root.Name.LocalName == "svg")
        );
    }
}
