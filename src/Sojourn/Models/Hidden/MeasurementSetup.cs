using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Models.Hidden;

/// <summary>Prepares a series of measurements, behind which are either states that come and go, or regimes.</summary>
internal static class MeasurementSetup
{
    public static HiddenProblem Prepare(Series series, HiddenOptions options)
    {
        List<Note> notes = [];
        TimeGrid grid = Timeline.GridFor(series, visits: false, notes);
        Timeline data = Lay(series, grid, notes);
        Emission family = options.Emission ?? (series.Levels is null ? Emission.Normal : Emission.Categorical);
        return options.Changepoints ? ForRegimes(data, options, family) : ForStates(data, options, family);
    }

    public static Timeline Lay(Series series, TimeGrid grid, List<Note> notes) =>
        Timeline.Lay(series, grid, notes, (track, row) => MinStepsBefore(track, row, grid));

    /// <summary>Every row needs a step of its own.</summary>
    private static int MinStepsBefore(Track track, int row, TimeGrid grid)
    {
        if (track.Times[row] > track.Times[row - 1])
        {
            return 1;
        }

        throw new SojournException(
            ErrorCode.InconsistentHistory,
            $"{track.QuotedIdOr("The series")} has two rows at {grid.When(track.Times[row])}. "
                + $"Keep one, or name the column that tells series apart with {Option.Id}."
        )
        {
            Place = track.AsPlace(),
        };
    }

    /// <summary>All regimes are alike before the data, so the first, with the second as its exit, stands for them all.</summary>
    private static HiddenProblem ForRegimes(Timeline data, HiddenOptions options, Emission family)
    {
        Emission emission = family.SuitedTo(data.Series, states: 1);
        string[] states = SeriesStructure.NumberedStates(2);
        HiddenOptions inLine = Regimes.InLine(states, options);
        ModelStructure structure = SeriesStructure.Of(data.Series, states, inLine);
        return new HiddenProblem(data, inLine, structure, emission, HiddenPrior.MeanStayOfRegimes(data));
    }

    private static HiddenProblem ForStates(Timeline data, HiddenOptions options, Emission family)
    {
        Series series = data.Series;
        int count = options.States ?? series.Levels!.Length;
        Emission emission = family.SuitedTo(series, count);
        string[] states = emission.IsExchangeable ? SeriesStructure.NumberedStates(count) : series.Levels!;

        IEnumerable<(string From, string To)> allPairs = states.SelectMany(from => states.Select(to => (from, to)));
        HiddenOptions withTransitions = SeriesStructure.AllowByDefault(series, states, options, allPairs);
        ModelStructure structure = SeriesStructure.Of(series, states, withTransitions);
        if (structure.States.Count > states.Length)
        {
            throw new SojournException(
                ErrorCode.InvalidPrior,
                $"The prior has {Words.List(structure.States.Except(states))}, but the hidden states are {Words.List(states)}. "
                    + $"Use those names in it."
            );
        }

        bool optionsTreatStatesAlike = options is { Prior: null, Allow.Count: 0, Absorbing.Count: 0, Exits: not ExitModel.ByDuration };
        return new HiddenProblem(data, withTransitions, structure, emission, HiddenPrior.MeanStayOfStates(data))
        {
            IsExchangeable = emission.IsExchangeable && optionsTreatStatesAlike,
        };
    }
}
