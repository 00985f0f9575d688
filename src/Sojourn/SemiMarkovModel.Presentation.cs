using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Models;
using Sojourn.Questions;
using Sojourn.Storage;
using Sojourn.Time;

namespace Sojourn;

// What the file formats, the report and the command need of a model beyond the public API, so that they never reach behind the facade.
public sealed partial class SemiMarkovModel
{
    /// <summary>Turns steps into times, and times into words.</summary>
    internal TimeGrid Grid => Model.Grid;

    /// <inheritdoc cref="ModelTraits"/>
    internal ModelTraits Traits => Model.Traits;

    /// <inheritdoc cref="Model.Covariates"/>
    internal ICovariates? Covariates => Model.Covariates;

    /// <inheritdoc cref="Model.Measurements"/>
    internal IMeasurements? Measurements => Model.Measurements;

    /// <inheritdoc cref="Model.Decoding"/>
    internal IDecoding? Decoding => Model.Decoding;

    /// <inheritdoc cref="Model.SeriesModel"/>
    internal ISeriesModel? SeriesModel => Model.SeriesModel;

    /// <summary>Whether the model holds visits on which it can be checked.</summary>
    internal bool HoldsVisits => Model.Visits is not null;

    /// <inheritdoc cref="Model.Whole"/>
    internal SemiMarkovModel Whole => Model.IsView ? new SemiMarkovModel(Model.Whole) : this;

    /// <inheritdoc cref="ModelKinds.Restore"/>
    internal static SemiMarkovModel Restore(JsonPlace file, Histories data, FitOptions options) =>
        new(ModelKinds.Restore(file, data, options));

    /// <summary>
    /// How far chance alone may move the observed share of a bin of the check's calibration curve: two binomial standard errors,
    /// widened so that a small bin with a share of 0 or 1 still has a margin.
    /// </summary>
    internal static double MarginOf(CalibrationRow bin)
    {
        double variance = (bin.Observed * (1 - bin.Observed)) + (1.0 / (bin.Count + 4));
        return 2 * Math.Sqrt(variance / (bin.Count + 1));
    }

    /// <inheritdoc cref="Model.Save"/>
    internal SavedForm Save(bool withStays)
    {
        RequireUnchanged($"A file holds what was learned, and no what-if. Save the model from which this one was made.");
        return withStays ? Model.Save() : Model.SaveWithoutStays();
    }

    /// <summary>The group of a subject of the data.</summary>
    internal string GroupOf(string id)
    {
        Subject subject = Starts.FindSubject(Model, id);
        return Starts.SubjectsOf(Model)!.GroupOf(subject);
    }

    /// <summary>How many subjects each group has. A group without any is left out.</summary>
    internal Dictionary<string, int> CountSubjectsByGroup() => Model.Cohort!.Subjects.CountBy(Model.Cohort.GroupOf).ToDictionary();

    /// <summary>A horizon for several answers to share, with the note that says so. It ignores the time already spent in a state.</summary>
    internal Duration ChooseHorizon(Start? start, out Note note, CancellationToken cancellation)
    {
        Start? onEntry = start?.State is string state ? Start.From(state) : start;
        var query = new Query(Model, onEntry, options: null, cancellation);
        int steps = Horizons.Usual(query.Origins);
        note = Horizons.Chosen(Grid, steps);
        return Grid.Time(steps);
    }

    /// <summary>The time that a new subject has spent in its state, rounded to whole steps as questions take it; or null if none.</summary>
    internal double? ElapsedAt(Start start)
    {
        if (start.Elapsed.Value is not > 0)
        {
            return null;
        }

        int steps = Grid.Steps(start.Elapsed, Option.Elapsed, Limits.MaxStaySteps, []);
        return Grid.Time(steps);
    }

    /// <summary>The curves of a new stay in a state that can be left.</summary>
    internal StayCurves CurvesOfStay(string state, DrawOptions options, CancellationToken cancellation) =>
        StayCurves.Of(Model.Stationary, StateIndex.Of(States, state, "The chart"), options, cancellation);
}
