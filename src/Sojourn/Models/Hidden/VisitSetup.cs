using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.Time;

namespace Sojourn.Models.Hidden;

/// <summary>Prepares panel data for the sampler.</summary>
internal static class VisitSetup
{
    public static HiddenProblem Prepare(Series allVisits, HiddenOptions options)
    {
        List<Note> notes = [];
        Series series = Visits.WithoutMissingStates(allVisits, notes);
        HiddenOptions withTransitions = Visits.WithTransitions(series, options, notes);
        ModelStructure structure = SeriesStructure.Of(series, series.Levels!, withTransitions);

        bool[] isExact = new bool[structure.States.Count];
        foreach (string name in options.Exact)
        {
            isExact[StateIndex.Of(structure.States, name, Option.Exact)] = true;
        }

        TimeGrid grid = Timeline.GridFor(series, visits: true, notes);
        Timeline data = Visits.Lay(series, grid, structure.Specs, structure.FromData, isExact, notes);
        double meanStay = HiddenPrior.MeanStayBetweenVisits(data, Visits.ChangesSeen(series).Count);
        return new HiddenProblem(data, withTransitions, structure, new VisitEmission(structure.FromData), meanStay) { IsExact = isExact };
    }
}
