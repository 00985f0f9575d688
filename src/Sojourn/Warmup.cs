using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Models.Urns;
using Sojourn.Questions;
using Sojourn.Solvers;

namespace Sojourn;

/// <summary>
/// The vector kernels are compiled for the machine at run time, which is most of a small job's cost. A process that is about to
/// read its input can have that done meanwhile, on another core, by running them on a toy.
/// </summary>
internal static class Warmup
{
    public static void Run()
    {
        // One state with two competing exits reaches the code for learning, drawing and solving.
        var spec = new StateSpec(Exits: [1, 2], Masses: [1, 1], new StatePrior(), ExitModel.ByDuration, FallbackMeanStay: 1);
        Tally[] stays =
        [
            new(new StayKey(State: 0, Entry: 0, Steps: 1, Next: 1), Count: 30),
            new(new StayKey(State: 0, Entry: 0, Steps: 2, Next: 2), Count: 30),
        ];
        StateHazards[] kernel = [StateLearner.Learn(spec, stays, CancellationToken.None), KnownHazards.Absorbing, KnownHazards.Absorbing];

        Origin[] start = [new Origin(kernel, [new Position(State: 0, Age: 1, UnknownStart: false)])];
        int[] firstState = [0];
        var occupancy = new Occupancy(start, [firstState], horizon: 2);
        DrawEngine.Run(occupancy, new DrawOptions { Draws = 8, Threads = 1 }, CancellationToken.None);
        _ = TransitionGraph.ExactUntil(start);
        _ = kernel[0].Predictive(1);
    }
}
