using Sojourn.IO.Files;
using Sojourn.IO.Tables;
using Sojourn.Models;
using Sojourn.Storage;

namespace Sojourn.IO;

/// <summary>Saves models, and gets them from files of any kind.</summary>
public static class ModelFile
{
    /// <summary>Saves a fitted model. If that fails, any file already at the path is left as it was.</summary>
    /// <param name="model">A model fitted to data.</param>
    /// <param name="path">Where to save it.</param>
    /// <param name="withSubjects">Whether to keep the subjects' ids, which asking about one and continuing it both need.</param>
    /// <exception cref="SojournException">The model has no data, or the file cannot be written.</exception>
    public static void Save(SemiMarkovModel model, string path, bool withSubjects = true)
    {
        ArgumentNullException.ThrowIfNull(model);
        Model whole = model.Model.Whole;
        if (whole is not { Data: Histories data, Options: FitOptions options })
        {
            throw new SojournException("Only a model fitted to data can be saved. A prior or a known process is its own file.");
        }

        AtomicFile.Write(path, writer => ModelWriter.Write(writer, whole, data, options, withSubjects));
    }

    /// <summary>Opens a saved model, a known process or a prior; given a table of data, fits it with the defaults.</summary>
    /// <exception cref="SojournException">The file cannot be read.</exception>
    public static SemiMarkovModel Load(string path) => Fit([path]);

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
        (reading, fitting) = (reading ?? new(), fitting ?? new());
        if (fitting is HiddenOptions hidden)
        {
            return SemiMarkovModel.FitHidden(SeriesReader.FromFiles(paths, reading, cancellation), hidden, cancellation);
        }

        using var inputs = new Inputs(paths);
        Input[] tables = [.. inputs.All.Where(input => input.Kind != InputKind.Json)];
        JsonPlace[] documents = [.. inputs.All.Except(tables).Select(JsonInput.Parse)];
        bool plainReading = SavedReading.AreDefault(reading);
        bool plainFitting = fitting is { Prior: null, Exits: null, Absorbing.Count: 0, Allow.Count: 0 };
        if (Array.Find(documents, document => document.Optional("format") is null) is JsonPlace process)
        {
            bool known = PriorFile.IsKnown(process);
            return inputs.All.Count > 1
                    ? throw process.Error(
                        known ? "a known process stands alone, for data cannot change it." : "this is a prior. Give it with --prior."
                    )
                : !plainReading || (known && !plainFitting) || fitting.Prior is not null
                    ? throw process.Error(
                        $"this is a {(known ? "known process" : "prior")}, so options for reading and fitting data do not apply. Leave them out."
                    )
                : known ? SemiMarkovModel.FromProcess(PriorFile.ReadProcess(process))
                : SemiMarkovModel.FromOptions(fitting with { Prior = PriorFile.ReadPrior(process) });
        }

        ModelReader[] saved = [.. documents.Select(document => new ModelReader(document))];
        if (saved.Length == 1 && tables.Length == 0 && plainReading && plainFitting)
        {
            return saved[0].Restore();
        }

        if (documents.FirstOrDefault(document => !ModelKinds.TraitsOf(document).IsMergeable) is JsonPlace sampled)
        {
            throw sampled.Error(
                "this model's stays were sampled, not seen, so it cannot be merged, continued or fitted in another way. Fit all the rows again."
            );
        }

        fitting = Combine([.. saved.Select(model => model.Options)], fitting);
        return SemiMarkovModel.Fit(
            HistoryReader.Read(tables, reading, [.. saved.Select(model => model.Data)], cancellation),
            fitting,
            cancellation
        );
    }

    internal static bool IsSavedModel(string path)
    {
        using var input = Input.Open(path);
        return input.Kind == InputKind.Json && JsonInput.Parse(input).Optional("format") is not null;
    }

    private static FitOptions Combine(FitOptions[] saved, FitOptions given)
    {
        if (
            given.Prior is null
            && saved.Select(options => options.Prior is null ? "" : PriorFile.Write(options.Prior)).Distinct().Count() > 1
        )
        {
            throw new SojournException("The models were fitted under different priors. Say which holds for the whole with --prior.");
        }

        if (given.Exits is null && saved.DistinctBy(options => options.Exits).Count() > 1)
        {
            throw new SojournException("The models were fitted with different --exits. Say which holds for the whole.");
        }

        return given with
        {
            Prior = given.Prior ?? saved.FirstOrDefault()?.Prior,
            Exits = given.Exits ?? saved.FirstOrDefault()?.Exits,
            Absorbing = [.. saved.Append(given).SelectMany(options => options.Absorbing).Distinct()],
            Allow = [.. saved.Append(given).SelectMany(options => options.Allow).Distinct()],
        };
    }
}
