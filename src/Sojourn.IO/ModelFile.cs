using System.Diagnostics.CodeAnalysis;
using Sojourn.Diagnostics;
using Sojourn.IO.Files;
using Sojourn.IO.Tables;
using Sojourn.Storage;

namespace Sojourn.IO;

/// <summary>Saves models, and gets them from files of any kind.</summary>
public static class ModelFile
{
    /// <summary>Saves a fitted model. If that fails, any file already at the path is left as it was.</summary>
    /// <param name="model">A model fitted to data.</param>
    /// <param name="path">Where to save it.</param>
    /// <param name="withSubjects">Whether to keep the subjects' ids, which are needed to ask about a subject or to continue it.</param>
    /// <exception cref="SojournException">The model has no data, or the file cannot be written.</exception>
    public static void Save(SemiMarkovModel model, string path, bool withSubjects = true)
    {
        SemiMarkovModel whole = RequireFitted(model);
        AtomicFile.Write(path, writer => new ModelWriter(writer).Write(whole, withSubjects));
    }

    /// <summary>Writes to a stream what a model's file would hold, and leaves it open.</summary>
    /// <param name="model">A model fitted to data.</param>
    /// <param name="stream">Where to write it.</param>
    /// <param name="withSubjects">Whether to keep the subjects' ids, which are needed to ask about a subject or to continue it.</param>
    /// <exception cref="SojournException">The model has no data, or the stream cannot be written.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "No argument is both a path and a stream, so no call becomes ambiguous.")]
    public static void Save(SemiMarkovModel model, Stream stream, bool withSubjects = true)
    {
        SemiMarkovModel whole = RequireFitted(model);
        ArgumentNullException.ThrowIfNull(stream);
        StreamOutput.Write(stream, writer => new ModelWriter(writer).Write(whole, withSubjects));
    }

    /// <summary>Does what <see cref="Save(SemiMarkovModel, Stream, bool)"/> does, by asynchronous calls alone.</summary>
    /// <exception cref="SojournException">The model has no data, or the stream cannot be written.</exception>
    public static Task SaveAsync(SemiMarkovModel model, Stream stream, bool withSubjects = true, CancellationToken cancellation = default)
    {
        SemiMarkovModel whole = RequireFitted(model);
        ArgumentNullException.ThrowIfNull(stream);
        return StreamOutput.WriteAsync(stream, writer => new ModelWriter(writer).Write(whole, withSubjects), cancellation);
    }

    /// <summary>Opens a saved model, a known process or a prior; given a table of data, fits it with the defaults.</summary>
    /// <exception cref="SojournException">The file cannot be read.</exception>
    public static SemiMarkovModel Load(string path) => Fit([path]);

    /// <summary>Does what <see cref="Load(string)"/> does with what is left of a stream, and leaves it open.</summary>
    /// <exception cref="SojournException">The stream cannot be read.</exception>
    public static SemiMarkovModel Load(Stream stream)
    {
        using var input = Input.Of(stream, Input.StreamName, ByteStore.NoMemoryLimit);
        return Load(input, CancellationToken.None);
    }

    /// <summary>Does what <see cref="Load(Stream)"/> does, and uses the stream by asynchronous calls alone.</summary>
    /// <exception cref="SojournException">The stream cannot be read.</exception>
    public static Task<SemiMarkovModel> LoadAsync(Stream stream, CancellationToken cancellation = default) =>
        Input.ReadAsync(stream, ByteStore.NoMemoryLimit, input => Load(input, cancellation), cancellation);

    /// <summary>
    /// Does what the command does with its inputs. Saved models are merged, and rows of data continue their open stays,
    /// read and fitted as before unless the options say otherwise. The path "-" is standard input.
    /// </summary>
    /// <exception cref="SojournException">A file cannot be read, or the inputs do not go together.</exception>
    public static SemiMarkovModel Fit(
        IEnumerable<string> paths,
        ReadOptions? reading = null,
        FitOptions? fitting = null,
        CancellationToken cancellation = default
    )
    {
        reading ??= new ReadOptions();
        fitting ??= new FitOptions();
        if (fitting is HiddenOptions hidden)
        {
            return SemiMarkovModel.FitHidden(SeriesReader.FromFiles(paths, reading, cancellation), hidden, cancellation);
        }

        using var inputs = new Inputs(paths);
        return Fit(inputs.All, reading, fitting, cancellation);
    }

    /// <summary>Fits or opens a model for new subjects. If it has no rows of its own, the options for reading are theirs.</summary>
    internal static SemiMarkovModel FitForNewSubjects(
        string[] paths,
        ReadOptions reading,
        FitOptions fitting,
        CancellationToken cancellation
    )
    {
        using var inputs = new Inputs(paths);
        bool hasRows = inputs.All.Exists(input => input.Kind != InputKind.Json);
        if (hasRows && fitting is HiddenOptions hidden)
        {
            return SemiMarkovModel.FitHidden(SeriesReader.Read(inputs.All, reading, cancellation), hidden, cancellation);
        }

        SemiMarkovModel model = Fit(inputs.All, hasRows ? reading : new ReadOptions(), fitting, cancellation);
        if (fitting is HiddenOptions && model.SeriesModel is null)
        {
            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"This model's stays were seen, so new rows are read in that way too. Leave out {Option.Observe} and {Option.Panel}."
            );
        }

        return model;
    }

    internal static void Save(SemiMarkovModel model, TextWriter writer, bool withSubjects) =>
        new ModelWriter(writer).Write(RequireFitted(model), withSubjects);

    internal static bool IsSavedModel(string path)
    {
        using var input = Input.Open(path);
        return input.Kind == InputKind.Json && ModelFormat.IsModel(JsonInput.Parse(input));
    }

    private static SemiMarkovModel Load(Input input, CancellationToken cancellation) =>
        Fit([input], new ReadOptions(), new FitOptions(), cancellation);

    private static SemiMarkovModel Fit(List<Input> inputs, ReadOptions reading, FitOptions fitting, CancellationToken cancellation)
    {
        Input[] tables = [.. inputs.Where(input => input.Kind != InputKind.Json)];
        JsonPlace[] jsonFiles = [.. inputs.Where(input => input.Kind == InputKind.Json).Select(JsonInput.Parse)];
        bool isAlone = inputs.Count == 1;
        if (Array.Find(jsonFiles, file => !ModelFormat.IsModel(file)) is JsonPlace process)
        {
            return OpenPriorOrKnownProcess(process, isAlone, reading, fitting);
        }

        ModelReader[] saved = Array.ConvertAll(jsonFiles, file => new ModelReader(file));
        if (isAlone && saved.Length == 1 && SavedReading.AreDefault(reading) && AssumesNothing(fitting))
        {
            return saved[0].Restore();
        }

        RequireMergeable(jsonFiles);
        FitOptions combined = Combine(Array.ConvertAll(saved, model => model.Options), fitting);
        reading = reading with { Absorbing = [.. reading.Absorbing, .. AbsorbingStates(combined)] };
        bool needsStays = SemiMarkovModel.NeedsStays(reading, combined) || Array.Exists(saved, model => model.Data.Options.NeedContext);
        reading = reading with { KeepStays = reading.KeepStays || needsStays };
        Histories data = HistoryReader.Read(tables, reading, Array.ConvertAll(saved, model => model.Data), cancellation);
        return SemiMarkovModel.Fit(data, combined, cancellation);
    }

    private static IEnumerable<string> AbsorbingStates(FitOptions fitting)
    {
        IEnumerable<string> inPrior = fitting.Prior?.States.Where(state => state.Value.Absorbing).Select(state => state.Key) ?? [];
        return fitting.Absorbing.Concat(inPrior);
    }

    /// <summary>The model as it was fitted, without any given values of covariates.</summary>
    private static SemiMarkovModel RequireFitted(SemiMarkovModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        SemiMarkovModel whole = model.Whole;
        if (whole.Data is null || whole.Options is null)
        {
            throw new SojournException(
                ErrorCode.NotApplicable,
                $"Only a model fitted to data can be saved. A prior or a known process is its own file."
            );
        }

        return whole;
    }

    private static bool AssumesNothing(FitOptions fitting) =>
        fitting is { Prior: null, Exits: null, Absorbing.Count: 0, Allow.Count: 0, Context: null, Series.Count: 0 };

    private static SemiMarkovModel OpenPriorOrKnownProcess(JsonPlace file, bool isAlone, ReadOptions reading, FitOptions fitting)
    {
        if (ProcessFormat.IsKnown(file))
        {
            if (!isAlone)
            {
                throw file.Error(ErrorCode.IncompatibleModels, $"a known process stands alone, for data cannot change it.");
            }

            if (!SavedReading.AreDefault(reading) || !AssumesNothing(fitting))
            {
                throw OptionsDoNotApply(file, "known process");
            }

            return SemiMarkovModel.FromProcess(KnownProcessReader.Read(file));
        }

        if (!isAlone)
        {
            throw file.Error(ErrorCode.IncompatibleModels, $"this is a prior. Give it with {Option.Prior}.");
        }

        // The options may add absorbing states, transitions and a model of exits to a prior, but not another prior.
        if (!SavedReading.AreDefault(reading) || fitting.Prior is not null)
        {
            throw OptionsDoNotApply(file, "prior");
        }

        return SemiMarkovModel.FromOptions(fitting with { Prior = SavedPrior.Read(file) });
    }

    private static SojournException OptionsDoNotApply(JsonPlace file, string kind) =>
        file.Error(
            ErrorCode.ConflictingOptions,
            $"this is a {kind}, so options for reading and fitting data do not apply. Leave them out."
        );

    private static void RequireMergeable(JsonPlace[] modelFiles)
    {
        if (Array.Find(modelFiles, file => !ModelKinds.TraitsOf(file).IsMergeable) is not JsonPlace file)
        {
            return;
        }

        Message cause = ModelKinds.TraitsOf(file).StaysAreObserved
            ? $"this model was saved with {Option.WithSubjects.Set(false)}, and so without the stays that context needs"
            : Message.Plain("this model's stays were sampled, not seen");
        throw file.Error(
            ErrorCode.IncompatibleModels,
            $"{cause}, so it cannot be merged, continued or fitted in another way. Fit all the rows again."
        );
    }

    /// <summary>The options for a merged fit. A given prior or model of exits prevails, and otherwise the saved ones must agree.</summary>
    private static FitOptions Combine(FitOptions[] saved, FitOptions given)
    {
        if (given.Prior is null && saved.Select(PriorAsText).Distinct().Count() > 1)
        {
            throw new SojournException(
                ErrorCode.IncompatibleModels,
                $"The models were fitted under different priors. Say which holds for the whole with {Option.Prior}."
            );
        }

        if (given.Exits is null && Array.Exists(saved, options => options.Exits != saved[0].Exits))
        {
            throw new SojournException(
                ErrorCode.IncompatibleModels,
                $"The models were fitted with different {Option.Exits}. Say which holds for the whole."
            );
        }

        FitOptions[] all = [.. saved, given];
        return given with
        {
            Prior = given.Prior ?? all[0].Prior,
            Exits = given.Exits ?? all[0].Exits,
            Context = given.Context ?? all[0].Context,
            Series = given.Context == ContextTerms.None ? given.Series : Extended(saved.FirstOrDefault()?.Series ?? [], given.Series),
            Absorbing = [.. all.SelectMany(options => options.Absorbing).Distinct()],
            Allow = [.. all.SelectMany(options => options.Allow).Distinct()],
        };
    }

    /// <summary>A saved series up to where a given one begins, and then the given one.</summary>
    private static IReadOnlyList<TimedValues> Extended(IReadOnlyList<TimedValues> saved, IReadOnlyList<TimedValues> given)
    {
        double begins = given.Select(row => row.Time.Value).DefaultIfEmpty(double.PositiveInfinity).Min();
        return [.. saved.Where(row => row.Time.Value < begins), .. given];
    }

    private static string PriorAsText(FitOptions options) => options.Prior is null ? "" : SavedPrior.Write(options.Prior);
}
