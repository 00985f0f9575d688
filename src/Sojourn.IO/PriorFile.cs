using Sojourn.Diagnostics;
using Sojourn.IO.Files;
using Sojourn.IO.Tables;
using Sojourn.Storage;

namespace Sojourn.IO;

/// <summary>Reads priors from JSON; <see cref="ModelFile.Load(string)"/> opens known processes. docs/priors.md gives the format.</summary>
public static class PriorFile
{
    /// <summary>Reads a prior, for <see cref="FitOptions.Prior"/>.</summary>
    /// <exception cref="SojournException">The file cannot be read or is not a prior.</exception>
    public static SemiMarkovPrior Load(string path)
    {
        using var input = Input.Open(path);
        return Read(input);
    }

    /// <summary>Reads a prior from what is left of a stream, and leaves it open.</summary>
    /// <exception cref="SojournException">The stream cannot be read or is not a prior.</exception>
    public static SemiMarkovPrior Load(Stream stream)
    {
        using var input = Input.Of(stream, Input.StreamName, ByteStore.NoMemoryLimit);
        return Read(input);
    }

    /// <summary>Does what <see cref="Load(Stream)"/> does, and uses the stream by asynchronous calls alone.</summary>
    /// <exception cref="SojournException">The stream cannot be read or is not a prior.</exception>
    public static Task<SemiMarkovPrior> LoadAsync(Stream stream, CancellationToken cancellation = default) =>
        Input.ReadAsync(stream, ByteStore.NoMemoryLimit, Read, cancellation);

    private static SemiMarkovPrior Read(Input input)
    {
        JsonPlace file = JsonInput.Parse(input);
        if (ModelFormat.IsModel(file))
        {
            throw file.Error(
                ErrorCode.InvalidPrior,
                $"this is a saved model, not a prior. Give it as the input, without {Option.Prior}."
            );
        }

        if (ProcessFormat.IsKnown(file))
        {
            throw file.Error(
                ErrorCode.InvalidPrior,
                $"this is a known process, which data cannot change. Give it as the input, or take out \"known\" to make it a prior."
            );
        }

        return SavedPrior.Read(file);
    }
}
