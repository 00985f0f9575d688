using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Tests;

/// <summary>Hazards that depend on their context, which the interface admits and which convolution must not be given.</summary>
public class StayContextTests
{
    [Fact]
    public void The_convolution_solver_refuses_hazards_that_are_not_stationary()
    {
        Origin origin = Origin.Entering([new WeekdayHazards(), KnownHazards.Absorbing], state: 0);
        Solver<Scalar> solver = Solver.Create<Scalar>(origin, horizon: 7, new DrawScope(AtMeans: false));

        Assert.Throws<ArgumentException>(() => solver.Solve(default));
    }

    /// <summary>Expected: the geometric distribution's own parameter.</summary>
    [Fact]
    public void Stationary_hazards_ignore_their_context()
    {
        var geometric = new KnownHazards([1], [1], [HoldingLaw.Geometric(0.25)]);
        HazardDraw<Scalar> draw = geometric.CreateDraw<Scalar>(new DrawScope(AtMeans: false));
        var hazards = new Scalar[1];

        Scalar survive = draw.Hazards(3, new StayContext(EntryTime: 5, Clock: 40, PreviousState: 1, EarlierTransitions: 2), hazards);

        Assert.Equal(0.25, hazards[0].Value, 1e-15);
        Assert.Equal(0.75, survive.Value, 1e-15);
    }

    /// <summary>Half of the stays end on each working day, and none at a weekend.</summary>
    private sealed class WeekdayHazards() : StateHazards([1], channels: 1)
    {
        public override Uncertainty Uncertainty => Uncertainty.None;

        public override bool IsStationary => false;

        public override StateHazards GivenOpenStay(int age, CancellationToken cancellation) => this;

        public override HazardDraw<V> CreateDraw<V>(DrawScope scope) => new Draw<V>(this);

        private sealed class Draw<V>(StateHazards state) : HazardDraw<V>(state)
            where V : unmanaged, ILanes<V>
        {
            public override void Begin(DrawBatch batch, int state) { }

            public override V Hazards(int step, in StayContext context, Span<V> hazards)
            {
                bool isWorkingDay = (context.EntryTime + step) % 7 < 5;
                hazards[0] = isWorkingDay ? 0.5 : 0.0;
                return 1.0 - hazards[0];
            }

            public override V MeanResidualLife(int age, in V wanted, Span<V> eventual) => throw new NotSupportedException();
        }
    }
}
