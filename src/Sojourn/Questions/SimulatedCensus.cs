using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>The head count of each state at each time, state after state, where each subject has hazards of its own.</summary>
internal sealed class SimulatedCensus(Origin[] origins, int horizon) : Estimand
{
    public override int CellCount => origins[0].Kernel.Length * (horizon + 1);

    public override bool IsUncertain => true;

    public override double ScratchDoubles => CellCount + (3.0 * origins.Length * origins[0].Kernel.Sum(hazards => hazards.Exits.Length));

    public override Evaluator<V> CreateEvaluator<V>(bool atMeans) => new SubjectCensus<V>(origins, horizon, new DrawScope(atMeans));
}
