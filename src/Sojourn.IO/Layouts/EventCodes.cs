using Sojourn.Ingestion;
using Sojourn.IO.Cells;

namespace Sojourn.IO.Layouts;

/// <summary>Tells the cells that say that no event was seen from those that name one.</summary>
internal sealed class EventCodes(ReadOptions options)
{
    private readonly string[]? censored = options.Censored?.Select(code => YesOrNo.PlainCode(code.Trim())).ToArray();

    /// <summary>Whether the user has listed the codes for censoring. The usual ones then do not count.</summary>
    public bool AreGiven => censored is not null;

    public bool IsCensored(string text)
    {
        if (censored is null)
        {
            return YesOrNo.Parse(text) == false || YesOrNo.SaysCensored(text);
        }

        return censored.Contains(YesOrNo.PlainCode(text), StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Besides the usual spellings, a lone full stop is how Stata and SAS write a missing number.</summary>
    public bool IsMissing(string text) =>
        text is "" or "." || (options.Missing ?? StateNames.UsualMissing).Contains(text, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a cell is a number or a yes or no, and so not a name.</summary>
    public static bool IsCode(string text) => YesOrNo.Parse(text) is not null || NumberText.LooksLikeNumber(text);
}
