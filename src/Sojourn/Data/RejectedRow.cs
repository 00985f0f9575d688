using Sojourn.Diagnostics;

namespace Sojourn;

/// <summary>A row that <see cref="HistoryOptions.BadRows"/> changed or left out.</summary>
public sealed class RejectedRow
{
    internal RejectedRow(InputPlace place, bool wasChanged, Message reason, IReadOnlyList<KeyValuePair<string, string>> cells)
    {
        Place = place;
        WasChanged = wasChanged;
        Template = reason;
        Cells = cells;
    }

    /// <summary>Its file, line and subject.</summary>
    public InputPlace Place { get; }

    /// <summary>Whether it was changed and then used. Otherwise it was left out.</summary>
    public bool WasChanged { get; }

    /// <summary>What was wrong with it, or with another row of its subject.</summary>
    public string Reason => Template.ToString();

    /// <summary>Its cells as they were read, each under the name of its column. Empty where the rows came from no table.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Cells { get; }

    /// <summary>The reason with its options as data, for the command to word with its flags.</summary>
    internal Message Template { get; }
}
