using Sojourn.Diagnostics;
using Sojourn.IO.Files;
using Sojourn.IO.Options;
using Sojourn.IO.Tables;
using Sojourn.Models;

namespace Sojourn.IO;

/// <summary>Reads subjects for a model to answer about, without adding them to its data.</summary>
public static class NewSubjects
{
    /// <summary>
    /// The model with the subjects of a file in the place of its own, as <see cref="SemiMarkovModel.ForSubjects"/> gives it for events.
    /// </summary>
    /// <param name="model">The model that will answer.</param>
    /// <param name="path">A table with an id column. The path "-" is standard input.</param>
    /// <param name="options">How to read it, where that differs from how the model's data were read.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SojournException">The file cannot be read, or has a state or a level that the model has never seen.</exception>
    public static SemiMarkovModel FromFile(
        SemiMarkovModel model,
        string path,
        ReadOptions? options = null,
        CancellationToken cancellation = default
    ) => Read(model, path, options ?? new ReadOptions(), exact: [], cancellation);

    /// <summary>Does what <see cref="FromFile"/> does, for a model that may not remember which states are timed exactly.</summary>
    internal static SemiMarkovModel Read(
        SemiMarkovModel model,
        string path,
        ReadOptions options,
        IReadOnlyList<string> exact,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        using var inputs = new Inputs([path]);
        if (inputs.All[0] is { Kind: InputKind.Json } json)
        {
            throw new SojournException(ErrorCode.NotATable, $"{Option.New} takes a table of rows, and {json.Name} is a model or a prior.")
            {
                Place = json.Place,
            };
        }

        if (model.SeriesModel is not null)
        {
            return model.ForSeries(ReadSeries(model, inputs.All, options, cancellation), exact, cancellation);
        }

        options = options with { FirstRow = FirstRowOf(model) };
        return model.ForRows(options, (rules, earlier) => Read(inputs.All, rules, earlier, cancellation));
    }

    private static Series ReadSeries(SemiMarkovModel model, List<Input> inputs, ReadOptions options, CancellationToken cancellation)
    {
        ISeriesModel fitted = model.SeriesModel!;
        IReadOnlyList<string> observed = options.Observe.Count > 0 ? options.Observe : fitted.Observed;
        HistoryOptions earlier = model.Whole.Data!.Options;
        Series ReadUnder(HistoryOptions defaults)
        {
            ReadOptions rules = SavedReading.Under(options, defaults);
            IEnumerable<string> namesObserved = fitted.Levels is null ? [] : observed;
            rules = rules with { Observe = observed, Categorical = [.. rules.Categorical.Intersect(rules.Covariates), .. namesObserved] };
            return SeriesReader.Read(inputs, model.ForNewSeries(rules), cancellation);
        }

        try
        {
            return ReadUnder(earlier);
        }
        catch (SojournException error) when (error.Kind is ErrorCode.UnknownColumn or ErrorCode.MissingColumn)
        {
            // The model's rules still apply to a file with other columns of ids and times.
            return ReadUnder(new ReadOptions(earlier));
        }
    }

    /// <summary>Covariates alone can place a subject only where all the model's subjects began in one state.</summary>
    private static FirstRow? FirstRowOf(SemiMarkovModel model)
    {
        if (model.Covariates is null || model.Whole.Data is not Histories data)
        {
            return null;
        }

        int[] firstStates = [.. data.FirstStays.Select(stay => stay.Key.State).Distinct()];
        return firstStates is [int only] ? new FirstRow(data.States[only], data.Grid.IsDated ? data.Latest : 0) : null;
    }

    private static Histories Read(List<Input> inputs, ReadOptions options, Histories earlier, CancellationToken cancellation)
    {
        try
        {
            return HistoryReader.Read(inputs, options, [earlier], cancellation);
        }
        catch (SojournException error) when (error.Kind is ErrorCode.UnknownColumn or ErrorCode.MissingColumn)
        {
            if (TryReadInOwnLayout(inputs, options, earlier, cancellation) is Histories histories)
            {
                return histories;
            }

            throw;
        }
    }

    /// <summary>An export of today's subjects often has other columns than the histories had. The model's rules still apply.</summary>
    private static Histories? TryReadInOwnLayout(List<Input> inputs, ReadOptions options, Histories earlier, CancellationToken cancellation)
    {
        try
        {
            ReadOptions rules = SavedReading.Under(options, new ReadOptions(earlier.Options));
            rules = rules with { Step = rules.Step ?? earlier.Step };
            return HistoryReader.ReadAsGiven(inputs, rules, [earlier], cancellation);
        }
        catch (SojournException error) when (error.Place?.Line is null)
        {
            // The first failure names the column that the model expects, which is the more useful.
            return null;
        }
    }
}
