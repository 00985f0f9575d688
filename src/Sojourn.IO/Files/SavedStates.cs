using Sojourn.Diagnostics;
using Sojourn.Storage;
using Sojourn.Wording;

namespace Sojourn.IO.Files;

/// <summary>The "states" of a model file. The rest of the file refers to them by name, and the data in memory by number.</summary>
internal sealed class SavedStates
{
    private readonly Dictionary<string, int> numbers = [];

    public SavedStates(JsonPlace list)
    {
        foreach (JsonPlace state in list.Items)
        {
            if (state.Text.Length == 0 || !numbers.TryAdd(state.Text, numbers.Count))
            {
                throw state.Error(ErrorCode.InvalidJson, $"the state is empty or listed twice.");
            }
        }

        Names = [.. numbers.Keys];
    }

    public string[] Names { get; }

    public int NumberOf(JsonPlace name)
    {
        if (!numbers.TryGetValue(name.Text, out int number))
        {
            throw name.Error(ErrorCode.InvalidJson, $"{Words.Quote(name.Text)} is not among the model's states.");
        }

        return number;
    }
}
