using Sojourn.Models;
using Sojourn.Storage;
using Sojourn.Time;

namespace Sojourn.IO.Files;

/// <summary>What the reader and the writer of model files agree on. docs/files.md describes the keys.</summary>
internal static class ModelFormat
{
    /// <summary>The newest format that can be read.</summary>
    public const int Newest = 2;

    /// <summary>The oldest format that can hold a model, so that as many releases as possible can open it.</summary>
    public static int For(Histories data, SavedForm learned, bool withIds)
    {
        bool holdsRows = withIds && Array.Exists(data.Subjects, subject => subject.Rows is not null);
        return holdsRows || learned.NeedsFormat2 || SavedReading.NeedFormat2(data.Options) ? 2 : 1;
    }

    /// <summary>Whether a JSON file is a saved model. If not, it is a prior or a known process.</summary>
    public static bool IsModel(JsonPlace file) => file.Optional("format") is not null;

    public static double ReadTime(JsonPlace place, double notBefore = -TimeGrid.MaxTime) => place.Within(notBefore, TimeGrid.MaxTime);
}
