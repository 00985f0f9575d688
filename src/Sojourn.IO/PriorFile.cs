using Sojourn.Diagnostics;
using Sojourn.IO.Files;
using Sojourn.IO.Tables;
using Sojourn.Storage;

namespace Sojourn.IO;

/// <summary>Reads priors from JSON; <see cref="ModelFile.Load"/> opens known processes. docs/priors.md gives the format.</summary>
public static class PriorFile
{
    /// <summary>Reads a prior, for <see cref="FitOptions.Prior"/>.</summary>
    /// <exception cref="SojournException">The file cannot be read or is not a prior.</exception>
    public static SemiMarkovPrior Load(string path)
    {
        using var input = Input.Open(path);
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
