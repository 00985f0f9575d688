using Sojourn.Cli.Output;

namespace Sojourn.Cli.Flags;

/// <summary>The flag that picks the times of an answer: the same for all subjects, or each one's own from a column.</summary>
internal sealed class AtFlag(ModelFlags modelFlags)
{
    public Flag Flag { get; } =
        Flag.List("--at", "T,T|COLUMN", "Give only these times or dates; or each subject's own in this column, such as a deadline.");

    /// <summary>Null where the flag was not given.</summary>
    public ChosenTimes? Read(Call call)
    {
        if (!call.Has(Flag))
        {
            return null;
        }

        string[] items = call.RequiredList(Flag);
        if (items is [string only] && !LooksLikeTime(only))
        {
            return new ChosenTimes([], only, call.Terminal);
        }

        return new ChosenTimes(Array.ConvertAll(items, item => Parse(item, modelFlags.DateFormat(call))), Column: null, call.Terminal);
    }

    /// <summary>A column's name may begin with a digit too, as in "30_day_due", but then holds what no time does.</summary>
    private static bool LooksLikeTime(string text) =>
        text is [(>= '0' and <= '9') or '.' or '-', ..] && !text.Contains('_', StringComparison.Ordinal);

    private ChosenTime Parse(string text, string? dateFormat)
    {
        try
        {
            return ChosenTime.Parse(text, dateFormat);
        }
        catch (SojournException error)
        {
            throw Flag.Invalid(error.Template.Render(FlagNames.Of));
        }
    }
}
