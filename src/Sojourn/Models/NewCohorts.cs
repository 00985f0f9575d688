using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.Wording;

namespace Sojourn.Models;

/// <summary>Makes a cohort of new subjects from their rows.</summary>
internal static class NewCohorts
{
    /// <summary>Reads rows through a function that continues the histories that it is given, under the options that it is given.</summary>
    /// <param name="model">The model that will answer.</param>
    /// <param name="options">How the rows are read.</param>
    /// <param name="read">Reads the rows. It is called again where some of them continue subjects of the model.</param>
    /// <param name="continuesFitted">Whether rows may continue a subject of the model.</param>
    public static Cohort Read<TOptions>(Model model, TOptions options, Func<TOptions, Histories, Histories> read, bool continuesFitted)
        where TOptions : HistoryOptions
    {
        var source = new NewHistories(model.Whole.Data, model);
        TOptions forReading = source.ForReading(options);
        Histories data = read(forReading, source.Blank());
        if (continuesFitted && source.ContinuedBy(data) is Histories held)
        {
            data = read(forReading, held);
        }

        return Checked(model, data);
    }

    public static Cohort FromEvents(Model model, StateEvent[] events, Moment? until, bool continuesFitted, CancellationToken cancellation)
    {
        if (!model.Traits.StaysAreObserved)
        {
            throw new SojournException(
                ErrorCode.NotApplicable,
                $"This model's states are not seen directly, so events cannot place a subject. Give its series to ForSeries."
            );
        }

        HistoryOptions options = (model.Whole.Data?.Options ?? new HistoryOptions()) with { Until = until, BadRows = BadRows.Stop };
        return Read(model, options, Assemble, continuesFitted);

        Histories Assemble(HistoryOptions rules, Histories earlier)
        {
            // The list converts local times in place, so each reading gets its own copy.
            var rows = new EventList([.. events], rules, earlier.Profiles, cancellation);
            return HistoryAssembler.Assemble(rows, rules, [earlier], cancellation);
        }
    }

    /// <summary>New subjects for a model, which must know their states and their levels.</summary>
    public static Cohort Checked(Model model, Histories data)
    {
        bool fitsGrid = data.Step == model.Grid.Step && data.Grid.IsDated == model.Grid.IsDated;
        if (!fitsGrid || !data.Profiles.HasSameColumns(model.Data?.Profiles ?? Profiles.None))
        {
            throw new SojournException(
                ErrorCode.IncompatibleModels,
                $"New subjects must be read as the model's data were: with {Option.Step} {model.Grid.Step}, the same kind of times, "
                    + $"and the same {Option.Covariates} and {Option.By}."
            );
        }

        int[] states = [.. data.States.Select(name => NumberOf(name, model, data))];
        foreach (Subject subject in data.Subjects.DistinctBy(subject => subject.Profile))
        {
            if (model.FaultOfProfile(data.Profiles.Texts[subject.Profile]) is SojournException fault)
            {
                throw fault.At(InputPlace.OfSubject(subject.Id ?? ""));
            }
        }

        return new Cohort(data, states, IsNew: true);
    }

    private static int NumberOf(string name, Model model, Histories data)
    {
        if (model.States.Any(state => StateIndex.DifferOnlyInCase(state, name)))
        {
            return StateIndex.Of(model.States, name, Option.New);
        }

        string? id = (data.Stays ?? data.OpenStays).FirstOrDefault(stay => stay.State == name).Subject;
        var error = new SojournException(
            ErrorCode.UnknownState,
            $"the model has no state {Words.Quote(name)}.{Words.Suggest(name, model.States)} Its states are {Words.List(model.States)}."
        );
        throw error.At(string.IsNullOrEmpty(id) ? new InputPlace("the new subjects") : InputPlace.OfSubject(id));
    }
}
